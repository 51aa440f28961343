// Perron is an offline public-transport journey explorer for the terminal.
package main

import (
	"os"

	"perron/ui/cli"
)

func main() { os.Exit(cli.Main()) }
