{{define "zsh flag" -}}
'--{{.Name}}{{if .Value}}={{end}}[{{zsh .Help}}]
{{- if .Value}}:{{.Name}}:
{{- if .List}}_sequence compadd - {{join .Choices " "}}
{{- else if .Choices}}({{join .Choices " "}})
{{- else if .File}}_files
{{- else}} {{end}}
{{- end}}'
{{- end -}}
#compdef {{.Program}}
# Completion of {{.Program}} in zsh, generated from its table of commands.

local curcontext=$curcontext state state_descr line
local -A opt_args
local -a common=(
{{- range .Common}}
  {{template "zsh flag" .}}
{{- end}}
)
local -a subcommands=(
{{- range .Commands}}
  '{{.Name}}:{{zsh .Summary}}'
{{- end}}
)

_arguments -C $common '-e[run a script]:text: ' '(-)1: :->command' '(-)*:: :->operand' && return

case $state in
  command)
    _alternative 'commands:command:{_describe command subcommands}' 'files:file:_files -g "*.(ml|mil)(-.)"'
    ;;
  operand)
    case $words[1] in
{{- range .Commands}}
      {{.Name}})
        _arguments -S $common{{range .Flags}} \
          {{template "zsh flag" .}}{{end}} \
          '*:{{if .Extensions}}file:_files -g "*.({{join .Extensions "|"}})(-.)"{{else}}word:(){{end}}'
        ;;
{{- end}}
      *) _arguments $common ;;
    esac
    ;;
esac
