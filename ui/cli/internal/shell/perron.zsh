#compdef perron
# zsh completion for perron. It evaluates nothing: perron gets the words, and zsh quotes its replies.
_perron() {
	local program=${${(Q)words[1]}/#\~\//$HOME/} typed=${(Q)PREFIX} text label
	local -a reply texts labels
	[[ -n $compstate[quote] ]] && typed=${(Q)${:-$compstate[quote]$PREFIX$compstate[quote]}}
	whence -p -- "$program" >/dev/null || program=perron
	reply=("${(@f)$(command "$program" __tab zsh "${(@Q)words[2,CURRENT-1]}" "$typed" 2>/dev/null)}")
	compset -P 1 '-*='
	if [[ $reply[1] == files ]]; then
		_files
		return
	fi
	for text label in "${(@)reply[3,-1]}"; do
		texts+=("$text")
		labels+=("$label")
	done
	if [[ -n $reply[2] ]]; then
		compadd -U -i "$IPREFIX" -S '' -- "$reply[2]"
		compstate[insert]=unambiguous
	elif (( $#texts )); then
		compadd -U -i "$IPREFIX" -V perron -l -d labels -a texts
		# The choices add nothing to the word: list them, and cycle through them on the next Tab.
		if (( $#texts > 1 )) && [[ $compstate[insert] != (menu|automenu) ]]; then
			compstate[list]='list force'
			[[ $compstate[old_list] == shown ]] && compstate[insert]=menu || compstate[insert]=
		fi
	else
		return 1
	fi
	return 0
}

if [[ $funcstack[1] == _perron ]]; then
	_perron
else
	compdef _perron perron
fi
