# bash completion for perron. It evaluates nothing: perron reads the line, and quotes its replies.
__start_perron() {
	local program=${1/#\~\//$HOME/} kind reply
	type -P -- "$program" >/dev/null || program=perron
	COMPREPLY=()
	{
		read -r kind
		while IFS= read -r reply; do
			COMPREPLY+=("$reply")
		done
	} < <(command "$program" __tab bash "${COMP_LINE:0:COMP_POINT}" "$2" "$COMP_TYPE" 2>/dev/null)
	if [[ $kind != files ]]; then
		compopt +o default 2>/dev/null
		compopt -o nosort 2>/dev/null
	fi
	return 0
}
complete -o default -F __start_perron perron
