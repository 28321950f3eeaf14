{{define "fish flag" -}}
-l {{.Name}} -d '{{fish .Help}}'
{{- if .List}} -x -a '(__fish_append , {{join .Choices " "}})'
{{- else if .Choices}} -x -a '{{join .Choices " "}}'
{{- else if .File}} -r -F
{{- else if .Value}} -x{{end}}
{{- end -}}
# Completion of {{.Program}} in fish, generated from its table of commands.

# Succeeds if the line has the given command, or has none when none is given.
function __{{.Function}}_command_is
    set -l words (commandline -opc)
    set -l is_value
    for word in $words[2..-1]
        if test -n "$is_value"
            set is_value
        else if contains -- $word -e{{range .Valued}} --{{.Name}}{{end}}
            set is_value yes
        else if not string match -q -- '-*' $word
            test "$word" = "$argv[1]"
            return
        end
    end
    test -z "$argv[1]"
end

# Lists the folders, and the files that have one of the given extensions.
function __{{.Function}}_files
    # For a command that it does not know, fish completes any path.
    complete -C "__no_such_command "(commandline -ct) | string match -er -- '(?:/|\.(?:'(string join '|' $argv)'))(?:\t|$)'
end

complete -c {{.Program}} -f
complete -c {{.Program}} -n __{{.Function}}_command_is -a '(__{{.Function}}_files ml mil)'
complete -c {{.Program}} -n __{{.Function}}_command_is -s e -x -d 'run a script'
{{- range .Common}}
complete -c {{$.Program}} {{template "fish flag" .}}
{{- end}}
{{range $command := .Commands}}
complete -c {{$.Program}} -n __{{$.Function}}_command_is -a {{.Name}} -d '{{fish .Summary}}'
{{- if .Extensions}}
complete -c {{$.Program}} -n '__{{$.Function}}_command_is {{.Name}}' -a '(__{{$.Function}}_files {{join .Extensions " "}})'
{{- end}}
{{- range .Flags}}
complete -c {{$.Program}} -n '__{{$.Function}}_command_is {{$command.Name}}' {{template "fish flag" .}}
{{- end}}
{{end -}}
