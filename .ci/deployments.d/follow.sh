# shellcheck shell=bash
# An operator who does what the advice says, and nothing else. A step that this operator cannot
# place, such as one for another tool, fails the place.

declare state # Set by guest.sh.

# What the steps add to the place's own start. A place names the kind of container that it has.
options=()
container_tool=none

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
  [[ $heading =~ \ as\ (user\ )?([a-z0-9-]+)[,:\ ] ]] && user=${BASH_REMATCH[2]}
  case $heading in
    NOFILE* | MEMLOCK* | NPROC* | '- '*) return 0 ;; # What is wrong, not what to do.
    "The user's own systemd"* | 'The container is rootless'* | 'If a script or command'*) return 0 ;;
    'Have that user log in again'*) ;; # Each command of a user is a new login.
    *'"systemctl '*'edit '*) edit_unit "$heading" "$user" "$@" ;;
    *'at the end of /'*) add_to_file "$heading" "$@" ;;
    *'"systemd-run"'*) add_options "$@" && start ;;
    *'"docker run"'*) with docker add_options "$@" ;;
    *'Compose'*) with compose add_to_definition "$@" ;;
    *'"podman run"'*) with podman add_options "$@" ;;
    *'Quadlet'*) with quadlet add_to_definition "$@" ;;
    'Then log in again'* | 'Then start the program again'* | 'The job gets them'*) start ;;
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

edit_unit() {
  local command=${1#*\"} user=$2
  shift 2
  run_as "$user" "${command%%\"*} --stdin <<'END'" "$@" END
}

# A line may end with a condition: # if "ulimit -Hl" prints less than 1024
add_to_file() {
  local file line has
  file=$(grep -o '/etc/[^ ]*\.conf' <<<"$1")
  shift
  for line; do
    if [[ $line =~ ^([^ :]+).*\#\ if\ \"(.*)\"\ prints\ less\ than\ ([0-9]+)$ ]]; then
      local user=${BASH_REMATCH[1]} command=${BASH_REMATCH[2]} enough=${BASH_REMATCH[3]}
      has=$(log_in "$(id -nu "$user")" "$command")
      [[ $has != unlimited && $has -lt $enough ]] || continue
    fi
    echo "$line" >>"$file"
  done
}

# A container's advice has a flag and a key, of which only one fits the place.
with() {
  case $container_tool:$1 in
    docker:docker | compose:compose | podman:podman | quadlet:quadlet) "${@:2}" && start ;;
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
