// Perron is an offline public-transport journey explorer for the terminal.
package main

import (
	"os"

	"perron/data/memory"
	"perron/ui/cli"
)

func main() {
	memory.ReadyHeap()
	os.Exit(cli.Main())
}
