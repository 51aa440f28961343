package table

// Feed describes one of the feeds in a table.
type Feed struct {
	Name        string
	Zones       []string // the feed's zone, and then any other zones of its stops
	Languages   []string // of its names, and of their translations
	Agencies    []string
	CodePage    string // the encoding for text that is not Unicode
	Legacy      bool   // the feed has text that is not Unicode
	Undated     bool   // the feed has no calendar, so it runs every day
	First, Last Day    // of service
	// SaysWheelchairs and SaysBikes are set if the feed says, of some stop or trip, whether it takes wheelchairs or
	// bikes.
	SaysWheelchairs, SaysBikes bool

	Stops, Trips, StopTimes int
	Lines                   [Walk]int // by mode
	Findings                []Finding

	FromRun, ToRun         RunIndex
	FromService, ToService ServiceIndex
	LongestRun             Seconds
}

// Outcome says what became of the rows of a finding.
type Outcome string

// The outcomes.
const (
	Skipped    Outcome = "skipped"
	Mended     Outcome = "mended"
	NotApplied Outcome = "not applied"
)

// Finding counts the rows of one file that were not taken as they stand, for one reason.
type Finding struct {
	Outcome      Outcome
	File, Reason string
	Count        int
	Examples     []Example // the first few
}

// Example is one row of a finding.
type Example struct {
	Line  int
	Value string
}
