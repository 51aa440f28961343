// Package witness reads TERM as it starts, as many libraries do.
package witness

import "os"

// Term is what it saw.
var Term = os.Getenv("TERM")
