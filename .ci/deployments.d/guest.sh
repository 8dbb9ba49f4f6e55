#!/usr/bin/env bash
# Runs in the guest at each boot: tries each place that has no result yet.
set -u
# shellcheck source=.ci/deployments.d/prove.sh
source /opt/probe/prove.sh
# shellcheck source=.ci/deployments.d/follow.sh
source /opt/probe/follow.sh
# shellcheck source=.ci/deployments.d/node.sh
source /opt/probe/node.sh
# shellcheck source=.ci/deployments.d/places.sh
source /opt/probe/places.sh

mapfile -t places </opt/probe/places
for place in "${places[@]}"; do
  state=/var/lib/deployments/$place
  [[ -e $state/done ]] && continue
  mkdir -p "$state"
  echo "##### $place"
  SECONDS=0
  # Not in a condition, where bash would ignore -e.
  (
    set -eE
    trap 'fail "a command failed: $BASH_COMMAND"' ERR
    "place_${place//-/_}"
  ) </dev/null
  status=$?
  if ((status == 0)); then
    printf 'ok    %-24s %s (%d s)\n' "$place" "$(<"$state/met")" "$SECONDS"
  else
    printf 'FAIL  %-24s %s\n' "$place" "$(head -1 "$state/reason")"
  fi | tee /dev/ttyS1
  touch "$state/done"
done
