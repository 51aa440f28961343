package cli

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"perron/ui/cli/internal/shell"
)

// addScripts adds the command that prints completion scripts. The scripts for bash, zsh and fish are perron's
// own. Cobra's scripts evaluate the command line, and names from a feed may stand on that line.
func (a *app) addScripts(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	completion, _, err := root.Find([]string{"completion"})
	if err != nil {
		return
	}
	completion.Example = "  source <(perron completion bash)\n  perron completion fish | source"
	for _, cmd := range completion.Commands() {
		cmd.Example = "  " + cmd.CommandPath() + " > perron." + cmd.Name()
		if _, own := shell.Script(cmd.Name(), true); !own {
			continue
		}
		cmd.Long = "Print the completion script for " + cmd.Name() + ". To load it, put this in " + loading[cmd.Name()]
		cmd.RunE = func(cmd *cobra.Command, _ []string) error {
			plain, _ := cmd.Flags().GetBool("no-descriptions")
			script, _ := shell.Script(cmd.Name(), !plain)
			_, err := io.WriteString(output{a.out}, script)
			return err
		}
	}
}

var loading = map[string]string{
	"bash": "~/.bashrc:\n\n  source <(perron completion bash)",
	"zsh":  "~/.zshrc, after compinit:\n\n  source <(perron completion zsh)",
	"fish": "~/.config/fish/config.fish:\n\n  perron completion fish | source",
}

// tab is the hidden command that the completion scripts call.
func (a *app) tab() *cobra.Command {
	return &cobra.Command{
		Use: "__tab SHELL ARGUMENT...", Aliases: []string{"__tabNoDesc"}, Short: "Answer a completion script",
		Example: "  perron __tab fish route flag", Hidden: true, DisableFlagParsing: true, Args: takes(1, -1, "a shell"),
		RunE: func(cmd *cobra.Command, args []string) error {
			request := cobra.ShellCompRequestCmd
			if cmd.CalledAs() != cmd.Name() {
				request = cobra.ShellCompNoDescRequestCmd
			}
			reply := shell.Reply(args, func(words []string) shell.Offer { return a.offer(cmd.Context(), request, words) })
			_, err := io.WriteString(output{a.out}, strings.Join(reply, "\n")+"\n")
			return err
		},
	}
}

// offer asks cobra how to complete some words. Its answer has a line for each choice, and then a directive.
func (a *app) offer(ctx context.Context, request string, words []string) (offer shell.Offer) {
	var answer strings.Builder
	inner := &app{in: a.in, out: &answer, err: io.Discard, now: a.now, quotesNames: true}
	inner.run(ctx, append([]string{request}, words...))
	lines := strings.Split(strings.TrimSuffix(answer.String(), "\n"), "\n")
	directive, err := strconv.Atoi(strings.TrimPrefix(lines[len(lines)-1], ":"))
	offer.Files = err == nil && cobra.ShellCompDirective(directive)&cobra.ShellCompDirectiveNoFileComp == 0
	offer.Ranked = cobra.ShellCompDirective(directive)&cobra.ShellCompDirectiveKeepOrder != 0
	for _, line := range lines[:len(lines)-1] {
		text, meaning, _ := strings.Cut(line, "\t")
		offer.Choices = append(offer.Choices, shell.Choice{Text: text, Meaning: meaning})
	}
	return offer
}
