# Sourced by the scripts that run things side by side.

job_logs=$(mktemp -d)
job_ids=()

# Starts a command in the background. Its output is held back, so that two jobs' lines never mix.
start() {
    # A background job would ignore Ctrl-C.
    (trap - INT && "$@") > "$job_logs/${#job_ids[@]}" 2>&1 &
    job_ids+=($!)
}

# However the script ends, it waits for every job, shows its output, and fails if any job failed.
finish() {
    local status=$? job
    for job in "${!job_ids[@]}"; do
        wait "${job_ids[job]}" || status=$?
        cat "$job_logs/$job"
    done
    rm -r "$job_logs"
    [ "$status" = 0 ] || echo "$0 failed: see above" >&2
    exit "$status"
}
trap finish EXIT
