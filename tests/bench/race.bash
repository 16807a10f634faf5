# Timing commands against each other: in turn, several times over, and taking the medians.
# shellcheck disable=SC2154 # bench sets work and runs

# race TITLE BYTES ENTRIES: calls the function ENTRIES $runs times, which calls `entry` for each
# contestant. The first is the peer that the ratios are to.
race() {
    local title=$1 bytes=$2 entries=$3 run
    : >"$work/times"
    for ((run = 0; run < runs; run++)); do "$entries"; done
    printf '\n%-38s %9s %8s %7s %11s %8s\n' "$title" ms MB/s ratio output 'peak MiB'
    awk -F '\t' -v bytes="$bytes" -v group="${group-}" -v rates="$work/rates" '
        !($1 in count) { names[++entries] = $1 }
        {
            for (i = ++count[$1]; i > 1 && times[$1, i - 1] > $2; i--)
                times[$1, i] = times[$1, i - 1]
            times[$1, i] = $2
            if ($3 > peak[$1]) peak[$1] = $3
            output[$1] = $4
        }
        END {
            for (e = 1; e <= entries; e++) {
                name = names[e]
                median = times[name, int((count[name] + 1) / 2)]
                if (e == 1) peer = median
                rate = bytes >= median ? sprintf("%.0f", bytes / median) : "-"
                printf "  %-36s %9.2f %8s %6.2fx %11s %8.1f\n", name, median / 1000, rate,
                    peer / median, output[name], peak[name] / 1024
                if (group) print group "\t" name "\t" bytes / median >>rates
            }
        }' "$work/times"
}

# The geometric means over the races so far that had $group set.
print_means() {
    awk -F '\t' '
        !(($1, $2) in count) { group[++entries] = $1; name[entries] = $2 }
        { count[$1, $2]++; logs[$1, $2] += log($3) }
        END {
            for (e = 1; e <= entries; e++) {
                mean = exp(logs[group[e], name[e]] / count[group[e], name[e]])
                if (group[e] != group[e - 1]) {
                    printf "\n%-48s %8s %7s\n", "geometric mean, " group[e], "MB/s", "ratio"
                    peer = mean
                }
                printf "  %-46s %8.0f %6.2fx\n", name[e], mean, mean / peer
            }
        }' "$work/rates"
}

# entry NAME CORES INPUT OUTPUT COMMAND...: runs it once, pinned to that many cores.
entry() {
    local name=$1 cores=$2 input=$3 output=$4 figures written=-
    shift 4
    ((cores <= ${#cpus[@]})) || return 0
    local pin=()
    [[ ${cpus[0]} == any ]] || pin=(taskset -c "$(IFS=, && echo "${cpus[*]:0:cores}")")
    figures=$("${pin[@]}" measure "$input" "$output" "$@")
    [[ ! -f $output ]] || written=$(wc -c <"$output")
    printf '%s\t%s\t%s\t%s\n' "$name" "${figures% *}" "${figures#* }" "$written" >>"$work/times"
}

# Sets $cpus to the first two processors that we may use.
find_cpus() {
    cpus=(any any)
    command -v taskset >/dev/null || missing pinning 'apt-get install util-linux' || return 0
    cpus=()
    local cpu
    for ((cpu = 0; cpu < 1024 && ${#cpus[@]} < 2; cpu++)); do
        if taskset -c "$cpu" true 2>/dev/null; then cpus+=("$cpu"); fi
    done
}
