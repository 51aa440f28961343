// Perron is an offline public-transport journey explorer for the terminal.
package main

import (
	"os"

	_ "perron/internal/heap" // for a quick start
	"perron/ui/cli"
)

func main() { os.Exit(cli.Main()) }
