// Host is a program that imports perron.
package main

import (
	"fmt"
	"os"

	"perron/ui/cli"
	"perron/ui/cli/testdata/host/witness"
)

// rule is set by the linker, to make another build.
var rule string

func main() {
	fmt.Println("TERM="+witness.Term, rule)
	os.Exit(cli.Main())
}
