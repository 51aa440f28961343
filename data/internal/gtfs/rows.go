package gtfs

import (
	"slices"

	"perron/data/internal/table"
)

// stopTime is a row of stop_times.txt. It is as small as it can be, because all rows are kept until the file ends if
// they come in no order.
type stopTime struct {
	trip           table.TripIndex
	sequence       uint32
	stop           table.StopIndex
	arrive, depart table.Seconds
	headsign       table.TextIndex
	lineAndRules   uint32 // the line number in the high bits, then pickup_type and drop_off_type
}

// stopping is a pickup_type or a drop_off_type.
type stopping uint32

const (
	regular stopping = iota
	forbidden
	byPhone
	byDriver

	stoppingBits = 2
	ruleBits     = 2 * stoppingBits
	ruleMask     = 1<<ruleBits - 1
)

// callsByRules holds the Call for each pair of pickup_type and drop_off_type, indexed by the low bits of lineAndRules.
var callsByRules = func() (calls [ruleMask + 1]table.Call) {
	arrangements := [...]table.Arrangement{regular: table.Regular, forbidden: table.Regular, byPhone: table.Booked, byDriver: table.OnRequest}
	for pickup := range byDriver + 1 {
		for dropOff := range byDriver + 1 {
			call := table.Call{Board: pickup != forbidden, Alight: dropOff != forbidden}
			calls[packLine(0, pickup, dropOff)] = table.WithArrangements(call, arrangements[pickup], arrangements[dropOff])
		}
	}
	return calls
}()

func packLine(line int, pickup, dropOff stopping) uint32 {
	return uint32(line)<<ruleBits | uint32(pickup<<stoppingBits|dropOff)
}

func (st *stopTime) line() int { return int(st.lineAndRules >> ruleBits) }

// writeCall fills in a call from the row. It does not know whether the call is its trip's first or last.
func (st *stopTime) writeCall(call *table.Call) {
	*call = callsByRules[st.lineAndRules&ruleMask]
	if st.headsign != 0 {
		*call = table.WithHeadsign(*call, st.headsign)
	}
	call.Stop = st.stop
}

// readCall fills in the row from a call and a line number. It is the inverse of writeCall.
func (st *stopTime) readCall(call table.Call, line int) {
	st.stop, st.headsign = call.Stop, table.HeadsignOf(call)
	call.Stop = 0
	rules := slices.Index(callsByRules[:], table.WithHeadsign(call, 0))
	st.lineAndRules = uint32(line<<ruleBits | rules)
}

// rowIndex refers to a row in stopTimes.
type rowIndex int32

// stopTimes holds rows in blocks, so that it grows without copying.
type stopTimes struct {
	blocks []*[rowsPerBlock]stopTime
	len    rowIndex
}

const rowsPerBlock = 1 << 12

func (s *stopTimes) at(i rowIndex) *stopTime { return &s.blocks[i/rowsPerBlock][i%rowsPerBlock] }

func (s *stopTimes) add(rows []stopTime) {
	for _, row := range rows {
		if s.len%rowsPerBlock == 0 {
			s.blocks = append(s.blocks, new([rowsPerBlock]stopTime))
		}
		*s.at(s.len) = row
		s.len++
	}
}
