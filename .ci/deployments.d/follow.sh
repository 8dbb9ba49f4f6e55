# shellcheck shell=bash
# An operator who does what the advice says, and nothing else. That includes how to restart. Words
# that this operator does not know, and a step for another tool, fail the place.

declare state pod_pids_limit # Set by guest.sh and node.sh.

# What the steps add to the place's own start. A place names the kind of container that it has.
options=()
container_tool=none

# What the operator has been told so far: a limit to leave out, and whether to change a script.
left_out=none
may_change_script=false

follow_advice() {
  local line heading='' lines=()
  while IFS= read -r line <&3; do
    if [[ $line == '  '* ]]; then
      lines+=("${line#  }")
    else
      [[ -z $heading ]] || follow_step "$heading" "${lines[@]}"
      heading=$line lines=()
    fi
  done 3< <(sed -n 's/^advice //p' "$state/before" && echo)
}

follow_step() {
  local heading=$1 user=root
  shift
  echo "reading: $heading"
  [[ $heading =~ \ as\ (user\ )?([a-z0-9-]+)[,.:\ ] ]] && user=${BASH_REMATCH[2]}
  case $heading in
    NOFILE* | MEMLOCK* | NPROC* | '- '*) ;; # What is wrong, not what to do.
    "The user's own systemd"* | 'The container is rootless'* | 'If that has no effect, look for'*) ;;
    'Have that user log in again'*) ;; # Each command of a user is a new login.
    'Log in as '*'as root, add the lines that are needed at the end of '*)
      add_needed_lines "$heading" "log_in $(id -nu "$user")" "$@"
      ;;
    'Add these lines at the end of '* | 'To keep that after a reboot, add these lines at the end of '*)
      add_lines "$heading" "$user" "$@"
      ;;
    'Start the service again, with these options added to "systemd-run":') add_options "$@" && start ;;
    'With Docker, give "docker run" '*) with docker run_with_options "$heading" "$@" ;;
    'With Podman, give "podman run" '*) with podman run_with_options "$heading" "$@" ;;
    'With Compose, '*) with compose follow_compose_step "$heading" "$@" ;;
    'With Quadlet, set these under [Container] '*) with quadlet follow_quadlet_step "$heading" "$@" ;;
    *Kubernetes* | 'With containerd'* | 'With CRI-O'* | *kubelet* | *'the pod'*)
      with kubernetes follow_kubernetes_step "$heading" "$@"
      ;;
    'Then log in again, and start the program.' | 'Then start the program again, if it has stopped.') start ;;
    'The job gets them at its next run. Cron needs no restart.') start ;;
    *' as '*:) run_as "$user" "$@" ;;
    *) fail "a step that does not belong here: $heading" ;;
  esac
}

# Runs commands where the place's units live; a place whose units are in a container replaces it.
run_as() {
  local user=$1 script
  shift
  script=$(printf '%s\n' 'set -e' "$@")
  if [[ $user == root ]]; then
    sh -c "$script"
  else
    log_in "$(id -nu "$user")" "$script"
  fi || fail "a step failed: $*"
}

# add_lines HEADING USER LINE... adds them to the file that the heading names.
add_lines() {
  local file
  file=$(grep -o '~\?/[^ ]*\.conf' <<<"$1")
  [[ $1 != *'Create the file and its folder'* ]] || run_as "$2" "mkdir -p ${file%/*}"
  run_as "$2" "cat >>$file <<'END'" "${@:3}" END
}

# add_needed_lines HEADING RUNNER LINE... A line may have a test, after it or on the line above:
#   # needed if "ulimit -Hl" prints less than 1024
add_needed_lines() {
  local heading=$1 runner=$2 line comment='' needed=()
  for line in "${@:3}"; do
    if [[ $line == '#'* ]]; then
      comment=$line
      continue
    fi
    if [[ $line != *$left_out* ]] && is_needed "$runner" "$line$comment"; then
      needed+=("$line")
    fi
    comment=''
  done
  add_lines "$heading" root "${needed[@]}"
}

is_needed() {
  [[ $2 =~ \#\ needed\ if\ \"(.*)\"\ prints\ less\ than\ ([0-9]+)$ ]] || return 0
  local command=${BASH_REMATCH[1]} enough=${BASH_REMATCH[2]} has
  has=$($1 "$command")
  echo "$command prints $has"
  [[ $has =~ ^([0-9]+|unlimited)$ ]] || fail "\"$command\" printed \"$has\""
  [[ $has != unlimited && $has -lt $enough ]] && return 0
  ! $may_change_script || change_script "$enough"
  return 1
}

# A container's advice has a flag and a key, of which only one fits the place.
with() {
  case $container_tool:$1 in
    "$1:$1") "${@:2}" ;;
    docker:compose | compose:docker | podman:quadlet | quadlet:podman) ;;
    *) fail "a step for $1, which is not in use here" ;;
  esac
}

# Of two options for one limit, these tools take the later.
add_options() {
  local words
  read -ra words <<<"$*"
  options+=("${words[@]}")
}

run_with_options() {
  [[ $1 == *', and re-create the container:' ]] || fail "it is not told to re-create the container"
  add_options "${@:2}"
  start
}

follow_compose_step() {
  case ${1#With Compose, } in
    'set these under the service instead:') set_keys ulimits "${@:2}" ;;
    'if the service has no deploy.resources.limits, set these under the service:')
      has_keys deploy || set_keys caps "${@:2}"
      ;;
    'if the service has deploy.resources.limits, set these there'*)
      ! has_keys deploy || set_keys deploy "${@:2}"
      ;;
    'then run this:') run_as root "cd $state" "${@:2}" ;;
    *) fail "a step that does not belong here: $1" ;;
  esac
}

follow_quadlet_step() {
  local commands
  add_to_definition "${@:2}"
  mapfile -t commands < <(grep -o '"[^"]*"' <<<"$1" | tr -d '"')
  run_as root "${commands[@]/NAME/${state##*/}}"
}

follow_kubernetes_step() {
  case $1 in
    'For MEMLOCK, add this to the Kubernetes spec of the container, and apply it.'*'leave MEMLOCK out'*)
      add_to_definition "${@:2}"
      left_out=MEMLOCK
      ;;
    *'first start a pod that runs only bash'*'change the script and not the node.') may_change_script=true ;;
    'With containerd, add the lines that are needed at the end of '*)
      add_needed_lines "$1" in_plain_pod "${@:2}"
      ;;
    'With containerd, add these lines at the end of '*) add_lines "$1" root "${@:2}" ;;
    'With CRI-O instead'*) ;;
    *'If podPidsLimit in its configuration is set lower than this, and not to -1, raise it'*)
      if ((pod_pids_limit >= 0 && pod_pids_limit < ${2#podPidsLimit: })); then
        configure_kubelet "${2#podPidsLimit: }"
        [[ $1 != *' and restart the kubelet:' ]] || systemctl restart kubelet
      fi
      ;;
    'Then delete the pod, so that it is created anew.') start ;;
    *) fail "a step that does not belong here: $1" ;;
  esac
}
