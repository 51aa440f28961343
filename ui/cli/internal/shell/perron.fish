# fish completion for perron. It evaluates nothing: perron gets the words, and fish quotes its replies.
function __perron_complete
    set -l words (commandline --current-process --cut-at-cursor --tokenize)
    set -l token (commandline --current-token --cut-at-cursor)
    set -l typed (string unescape -- "$token")
    set -l program (string replace --regex -- '^~/' "$HOME/" $words[1])
    command --query -- $program; or set program perron
    set -e words[1]
    set -l reply (command $program __tab fish $words "$typed" 2>/dev/null)
    if test "$reply[1]" = files
        __fish_complete_path "$typed"
    else if set --query reply[2]
        printf '%s\n' $reply[2..-1]
    end
end

complete --command perron --erase
complete --command perron --no-files --keep-order --arguments '(__perron_complete)'
