package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// manual is the hidden command with which a release makes its man page.
func (a *app) manual() *cobra.Command {
	return &cobra.Command{
		Use: "man", Short: "Print the man page", Example: "  perron man | man -l -", Hidden: true, Args: takes(0, 0, "no arguments"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			var page strings.Builder
			root := cmd.Root()
			fmt.Fprintf(&page, ".TH PERRON 1 \"\" \"perron %s\"\n.SH NAME\nperron \\- %s\n", roff(root.Version), strings.ToLower(root.Short))
			page.WriteString(".SH SYNOPSIS\n.B perron\n[command] [flags]\n.SH DESCRIPTION\n")
			describe(&page, root)
			page.WriteString(".SH COMMANDS\n")
			describeBelow(&page, root)
			_, err := io.WriteString(output{a.out}, page.String())
			return err
		},
	}
}

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "\n\n", "\n.PP\n", "\n.", "\n\\&.")

func roff(text string) string { return roffEscapes.Replace(text) }

func describeBelow(page *strings.Builder, parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if cmd.IsAvailableCommand() {
			fmt.Fprintf(page, ".SS %s %s\n", parent.CommandPath(), roff(cmd.Use))
			if describe(page, cmd); cmd.Name() != "completion" {
				describeBelow(page, cmd)
			}
		}
	}
}

func describe(page *strings.Builder, cmd *cobra.Command) {
	page.WriteString(roff(strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short+"."))) + "\n")
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		name := "--" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		if !slices.Contains([]string{"", "0", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(page, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(name), value, roff(usage))
	})
	if cmd.Example != "" {
		fmt.Fprintf(page, ".PP\nExamples:\n.EX\n%s\n.EE\n", roff(cmd.Example))
	}
}
