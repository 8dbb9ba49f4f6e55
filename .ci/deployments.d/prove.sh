# shellcheck shell=bash
# The three steps that each place takes. A place defines `start`, which runs the probe there for the
# first time with its output in $out, and may define `bystanders`, which prints limits that must not
# fall. It is the advice that says how to run the probe again.

declare state # Set by guest.sh.
out=/run/probe/out

fail() {
  echo "$*" | tee -a "$state/reason"
  exit 1
}

# prove RESOURCE:SOURCE... names each resource that runs out, and the bound that it runs into.
# For a bound that the probe cannot see, SOURCE is "hidden" and the words that name it.
prove() {
  meet_failure "$@"
  follow_advice
  see_success "$@"
}

meet_failure() {
  rm -rf /run/probe
  mkdir -m 0777 /run/probe
  start
  collect before
  printf '%s ' "${@%%:*}" | sed 's/ $//' >"$state/met"
  local pair resource source
  local -A error=([NOFILE]='errno 24' [MEMLOCK]='errno 12' [NPROC]='no thread') # EMFILE, ENOMEM
  for pair; do
    resource=${pair%%:*} source=${pair#*:}
    expect before "^failed $resource ${error[$resource]}$" "$resource did not run out"
    expect before "^short $resource$" "ensure did not name $resource"
    if [[ $source == hidden\ * ]]; then
      expect before "^explained $resource .*${source#hidden }" "explain did not name ${source#hidden }"
      ! grep -q "^explained $resource .*ran out of" "$state/before" || fail "explain blamed a bound in sight"
    else
      expect before "^fullest $resource $source 0$" "headroom did not show $source as full"
      # The JDK has no call that locks memory, so there is no exception to explain.
      [[ $resource == MEMLOCK ]] ||
        expect before "^explained $resource This process ran out of .*, set by $source\\." "explain did not blame $source"
    fi
  done
}

see_success() {
  collect after
  ! grep -q '^short ' "$state/after" || fail "the check still fails"
  local pair lowered
  for pair; do
    expect after "^worked ${pair%%:*}$" "the check passes, but ${pair%%:*} still runs out"
  done
  lowered=$(awk -F '\t' '
    function amount(text) { return text ~ /^[0-9]+$/ ? text + 0 : 2 ^ 64 }
    FNR == NR { before[$1] = $2; next }
    $1 in before && amount($2) < amount(before[$1]) { print $1 " fell from " before[$1] " to " $2 }
  ' "$state"/{before,after}.bounds)
  [[ -z $lowered ]] || fail "$lowered"
}

expect() {
  grep -q "$2" "$state/$1" || fail "$3"
}

# Waits for the probe to end, and keeps its output and every bound under the name "before" or "after".
collect() {
  await grep -qsx end "$out" || fail "the probe did not run $1 the steps: $(tail -1 "$out")"
  mv "$out" "$state/$1"
  cat "$state/$1"
  {
    sed -n '\|^seen == /proc/self/limits|,/^seen == /s/^seen //p' "$state/$1" | bounds_of probe
    awk '/^seen == .*(pids.max|nr_open)$/ { file = $3; getline; print file "\t" $2 }' "$state/$1"
    bystanders
  } >"$state/$1.bounds"
}

bystanders() {
  :
}

# Turns the text of /proc/PID/limits into lines of a name, a tab and a value.
bounds_of() {
  sed -En "s/^Max ([a-z ]*[a-z])  +(\w+) +(\w+).*/$1's soft \1\t\2\n$1's hard \1\t\3/p" | grep .
}

# Repeats a command until it succeeds, for up to three minutes.
await() {
  local deadline=$((SECONDS + 180))
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 1
  done
}

# Logs in through sshd, and so through PAM.
log_in() {
  # shellcheck disable=SC2029 # The command is meant to be put together here.
  ssh -q -o StrictHostKeyChecking=no -o KexAlgorithms=curve25519-sha256 "$1@localhost" "$2"
}
