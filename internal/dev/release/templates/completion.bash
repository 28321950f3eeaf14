# Completion of {{.Program}} in bash, generated from its table of commands.

# Offers the folders, and the files whose names match a regular expression.
_{{.Function}}_files() {
  local path
  compopt -o filenames 2>/dev/null
  while IFS= read -r path; do
    if [[ -d ${path/#\~/$HOME} || $path =~ $1 ]]; then COMPREPLY+=("$path"); fi
  done < <(compgen -f -- "$current")
}

_{{.Function}}() {
  local current=$2 command= flag= flags= files= word i
  COMPREPLY=()
  # Find the command, and the flag that still waits for its value.
  # bash splits --color=never into three words.
  for ((i = 1; i < COMP_CWORD; i++)); do
    word=${COMP_WORDS[i]}
    if [[ $flag ]]; then
      [[ $word == = ]] || flag=
      continue
    fi
    case $word in
      -e{{range .Valued}}|--{{.Name}}{{end}}) flag=$word ;;
      -*) ;;
      *) command=${command:-$word} ;;
    esac
  done

  case $flag in
{{- range .Valued}}
{{- if .List}}
    --{{.Name}}) COMPREPLY=($(compgen -P "${current%"${current##*,}"}" -W '{{join .Choices " "}}' -- "${current##*,}")) ;;
{{- else if .Choices}}
    --{{.Name}}) COMPREPLY=($(compgen -W '{{join .Choices " "}}' -- "$current")) ;;
{{- else if .File}}
    --{{.Name}}) _{{$.Function}}_files . ;;
{{- end}}
{{- end}}
  esac
  [[ $flag ]] && return

  case $command in
    '') flags=-e files='ml|mil' ;;
{{- range .Commands}}
    {{.Name}}) flags='{{range .Flags}} --{{.Name}}{{end}}' files='{{join .Extensions "|"}}' ;;
{{- end}}
  esac
  if [[ $current == -* ]]; then
    COMPREPLY=($(compgen -W "$flags{{range .Common}} --{{.Name}}{{end}}" -- "$current"))
    return
  fi
  [[ $command ]] || COMPREPLY=($(compgen -W '{{range .Commands}} {{.Name}}{{end}}' -- "$current"))
  [[ -z $files ]] || _{{.Function}}_files "\\.($files)\$"
}

complete -F _{{.Function}} {{.Program}}
