# Turns the --help of one tool into completions, so that the two cannot drift apart.
# usage: TOOL --help | awk -v shell=bash|zsh|fish -f completions.awk

NR == 1 { tool = $2 }

/^  (-.,|   ) --/ {
    letter[++count] = substr($0, 3, 1) == "-" ? substr($0, 4, 1) : ""
    text = substr($0, 9)
    sub(/\[=[A-Z]+\]/, "", text) # an optional value is never the next word
    split(substr(text, 1, index(text, " ") - 1), parts, "=")
    name[count] = parts[1]
    value[count] = parts[2]
    sub(/^[^ ]* +/, "", text)
    help[count] = text
    # A help text such as "a, b or c" lists the values.
    if (value[count] != "" && text ~ /^([a-z-]+, )+[a-z-]+ or [a-z-]+$/) {
        gsub(/,| or/, "", text)
        choices[count] = text
    }
}

# Rare options are only named, several to a line, as --name, --name=VALUE or -n|--name.
/^  (-.\|)?--/ {
    for (field = 1; field <= NF; field++) {
        letter[++count] = $field ~ /^-.\|/ ? substr($field, 2, 1) : ""
        split(substr($field, index($field, "--") + 2), parts, "=")
        name[count] = parts[1]
        value[count] = parts[2]
        help[count] = "see the manual"
    }
}

function kind(i) {
    if (value[i] == "")
        return "flag"
    if (choices[i] != "")
        return "choice"
    return value[i] == "DIR" ? "directory" : value[i] ~ /^(LIST|TABLE|ARCHIVE|FILE)$/ ? "file" : "text"
}

function for_bash(    i, names, action, handler) {
    handler = "_" tool
    gsub(/-/, "_", handler)
    print handler "() {"
    print "    local word=$2 option=$3"
    print "    [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}"
    print "    [[ $word != = ]] || word="
    print "    case $option in"
    for (i = 1; i <= count; i++) {
        names = names " --" name[i]
        if (kind(i) == "choice")
            action = "mapfile -t COMPREPLY < <(compgen -W '" choices[i] "' -- \"$word\")"
        else if (kind(i) == "directory")
            action = "compopt +o default -o dirnames"
        else
            action = kind(i) == "text" ? "compopt +o default" : ""
        if (kind(i) != "flag")
            print "    --" name[i] (letter[i] == "" ? "" : " | -" letter[i]) ") " action " ;;"
    }
    print "    *) [[ $word != -* ]] ||"
    print "        mapfile -t COMPREPLY < <(compgen -W '" substr(names, 2) "' -- \"$word\") ;;"
    print "    esac"
    print "}"
    print "complete -o default -F " handler " " tool
}

function for_zsh(    i, text, action, takes) {
    print "#compdef " tool
    print "_arguments -s -S \\"
    for (i = 1; i <= count; i++) {
        text = help[i]
        gsub(/\[|\]|:/, "\\\\&", text)
        gsub(/'/, "'\\''", text)
        action = kind(i) == "choice" ? "(" choices[i] ")" : kind(i) == "file" ? "_files" : " "
        takes = kind(i) != "flag"
        if (takes)
            action = ":" tolower(value[i]) ":" (kind(i) == "directory" ? "_files -/" : action)
        text = "[" text "]" (takes ? action : "")
        print "    '*--" name[i] (takes ? "=" : "") text "' \\"
        if (letter[i] != "")
            print "    '*-" letter[i] (takes ? "+" : "") text "' \\"
    }
    print "    '*:file:_files'"
}

function for_fish(    i, text, line) {
    for (i = 1; i <= count; i++) {
        text = help[i]
        gsub(/'/, "\\\\&", text)
        line = "complete -c " tool (letter[i] == "" ? "" : " -s " letter[i]) " -l " name[i]
        if (kind(i) == "choice")
            line = line " -x -a '" choices[i] "'"
        else if (kind(i) == "directory")
            line = line " -x -a '(__fish_complete_directories)'"
        else if (kind(i) != "flag")
            line = line (kind(i) == "file" ? " -r -F" : " -x")
        print line " -d '" text "'"
    }
}

END {
    if (count == 0)
        exit 1
    if (shell == "bash")
        for_bash()
    else if (shell == "zsh")
        for_zsh()
    else
        for_fish()
}
