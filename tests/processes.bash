#!/usr/bin/env bash
# For tests: finds the processes that one command has started, by a mark in their environment.

# Starts a command in the background, with a new mark. Its id is then in $!.
start_marked() {
  mark="$$-$RANDOM$RANDOM"
  LTLRACE_TEST_MARK=$mark "$@" &
}

# Lists the live processes with the latest mark.
marked() {
  { grep -lsxzF "LTLRACE_TEST_MARK=$mark" /proc/[0-9]*/environ || true; } | cut -d / -f 3
}

# Lists those among them whose arguments, joined by spaces, match a pattern.
marked_like() {
  local pid words
  for pid in $(marked); do
    { mapfile -d '' words <"/proc/$pid/cmdline"; } 2>/dev/null || continue
    if [[ ${words[*]} =~ $1 ]]; then echo "$pid"; fi
  done
}

has_marked() { [[ -n $(marked_like "$1") ]]; }
none_marked() { [[ -z $(marked) ]]; }

# Whether a file has at least this many lines.
has_lines() { [[ -f $1 ]] && (($(wc -l <"$1") >= $2)); }

# Repeats a command until it succeeds. Fails after a minute.
await() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < deadline)) || { echo "still not true after a minute: $*" >&2; return 1; }
    sleep 0.02
  done
}
