# Reads Callgrind's counts of progress.c, and fails if progress adds 2% to any call.

/^desc: Trigger:/ { receiver = $NF; name = sprintf("%-8s%-18s", $(NF - 2), $(NF - 1)) }
/^totals:/ && receiver == "without" { plain = $2 }
/^totals:/ && receiver == "with" {
    percent = 100 * ($2 - plain) / plain
    printf "%s%12d instructions %+6.2f%%\n", name, plain, percent
    if (calls++ == 0 || percent > most)
        most = percent
}
END {
    printf "Most of %d calls: %+.2f%%\n", calls, most
    exit calls == 0 || most >= 2
}
