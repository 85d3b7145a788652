# Bash completion for sdpn and its filters. It reads their own help, so it knows whatever they offer.
_sdpn() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=("${COMP_WORDS[0]}") words=
  if [ "${COMP_WORDS[0]##*/}" = sdpn ]; then
    case "$COMP_CWORD:${COMP_WORDS[1]}" in
      1:*) words=$("${command[@]}" --help | sed -nE 's/^  ([a-z]+)( [a-z]+)?  .*/\1/p' | uniq) ;;
      2:corpus) words=$("${command[@]}" --help | sed -nE 's/^  corpus ([a-z]+)  .*/\1/p') ;;
      2:gen) words="--list $("${command[@]}" gen --list | cut -d ' ' -f 1)" ;;
      *:corpus | *:gen) command+=("${COMP_WORDS[@]:1:2}") ;;
      *) command+=("${COMP_WORDS[1]}") ;;
    esac
  fi
  if [ -z "$words" ]; then
    local help
    help=$("${command[@]}" --help-all 2>/dev/null)
    if [[ $current == -* ]]; then
      words="--help $(sed -nE 's/^  (-[a-z],)?(--[a-z0-9-]+).*/\2/p' <<<"$help")"
    elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
      words=$(sed -nE "s/^  $previous ([a-z0-9]+(\\|[a-z0-9]+)+)( .*)?\$/\\1/p" <<<"$help" | tr '|' ' ')
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _sdpn sdpn cnf2pnml bn2pnml pnml2safc pnml2bn bnsplit pnml2smt pnml2mdp pnml2cnf pnml2lp smt2cnf
