package table

// Feed describes one of the feeds in a table.
type Feed struct {
	Name        string
	Zones       []string // its own, and then the others that its stops have
	Languages   []string // of its names, and of their translations
	Agencies    []string
	CodePage    string // by which text that is not Unicode is read
	Legacy      bool   // it has such text
	Undated     bool   // it has no calendar, so it runs every day
	First, Last Day    // of service
	// These are set if it says of some stop or trip whether it takes them.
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
