# shellcheck shell=bash
# shellcheck disable=SC2317,SC2329 # A place defines functions that prove.sh and follow.sh call.
# The places. Each gives the probe too little, in the way that an operator might have.

declare place state out container_tool # From guest.sh, prove.sh and follow.sh.
declare -a options

probe=/opt/probe/probe.sh
needs=(nofile=1000 memlock=1M nproc=120)

# Each failure: the resource, and the bound that headroom and explain must name.
files='NOFILE:RLIMIT_NOFILE'
memory='MEMLOCK:RLIMIT_MEMLOCK'
threads='NPROC:RLIMIT_NPROC'
threads_on_host='NPROC:hidden threads on the host'
tasks_of() {
  echo "NPROC:/sys/fs/cgroup${1-}/pids.max"
}

# Makes a user of the place's name, who can log in.
new_user() {
  [[ -e /root/.ssh/id_ed25519 ]] || ssh-keygen -q -t ed25519 -N '' -f /root/.ssh/id_ed25519
  useradd --create-home --shell /bin/bash "$place"
  uid=$(id -u "$place")
  install -D -m 644 /root/.ssh/id_ed25519.pub "/home/$place/.ssh/authorized_keys"
}

# Starts a process of 60 threads, with these options for systemd-run.
neighbour() {
  systemd-run -q --unit "$place-neighbour" -p "StandardOutput=truncate:$state/neighbour" "$@" \
    "$probe" neighbour 60
  await grep -qs '^worked' "$state/neighbour"
}

pam_lines() {
  local file=$1
  shift
  printf "$place %s\n" "$@" >>"/etc/security/$file"
}

# System services

# write_unit FOLDER SETTING...
write_unit() {
  mkdir -p "$1"
  printf '%s\n' '[Service]' Type=oneshot "ExecStart=$probe ${needs[*]}" \
    "StandardOutput=truncate:$out" "${@:2}" >"$1/$place.service"
}

service() {
  write_unit /etc/systemd/system "$@"
  start() { systemctl restart "$place"; }
}

place_service_root() {
  service TasksMax=50 # As root, ensure would itself raise a low hard limit.
  prove "$(tasks_of "/system.slice/$place.service")"
}

place_service_user() {
  new_user
  service "User=$place" LimitNOFILE=256 LimitMEMLOCK=64K LimitNPROC=80 TasksMax=50
  prove "$files" "$memory" "$(tasks_of "/system.slice/$place.service")"
}

place_service_dynamic_user() {
  service DynamicUser=yes LimitNOFILE=256 LimitMEMLOCK=64K LimitNPROC=50
  prove "$files" "$memory" "$threads"
}

place_service_hardened() {
  new_user
  service "User=$place" LimitNOFILE=256 LimitMEMLOCK=64K TasksMax=50 ProtectControlGroups=strict \
    ProtectProc=invisible ProcSubset=pid PrivateUsers=yes ProtectSystem=strict ProtectHome=yes \
    CapabilityBoundingSet= NoNewPrivileges=yes
  prove "$files" "$memory" "$(tasks_of)"
}

place_service_transient() {
  new_user
  options=(-p LimitNOFILE=256 -p LimitMEMLOCK=64K -p TasksMax=50)
  start() {
    systemd-run -q --wait --unit "$place" --uid "$place" -p "StandardOutput=truncate:$out" \
      "${options[@]}" "$probe" "${needs[@]}"
  }
  prove "$files" "$memory" "$(tasks_of "/system.slice/$place.service")"
}

place_service_in_slice() {
  printf '[Slice]\nTasksMax=100\n' >/etc/systemd/system/shared.slice
  neighbour --slice shared.slice
  service Slice=shared.slice
  prove "$(tasks_of /shared.slice)"
}

place_service_busy_user() {
  new_user
  neighbour --uid "$place"
  service "User=$place" LimitNPROC=100
  prove "$threads"
}

place_service_drop_in() {
  new_user
  service "User=$place"
  mkdir {/etc,/usr/lib}"/systemd/system/$place.service.d"
  printf '[Service]\nLimitNOFILE=256\n' >"/etc/systemd/system/$place.service.d/ulimit.conf"
  printf '[Service]\nTasksMax=50\n' >"/usr/lib/systemd/system/$place.service.d/zz-vendor.conf"
  prove "$files" "$(tasks_of "/system.slice/$place.service")"
}

place_service_pam_name() {
  new_user
  pam_lines limits.conf '- nofile 256'
  service "User=$place" PAMName=sshd LimitMEMLOCK=64K
  prove "$files" "$memory"
}

# User services

user_service() {
  write_unit "/home/$place/.config/systemd/user" "$@"
  chown -R "$place" "/home/$place"
  loginctl enable-linger "$place"
  start() { log_in "$place" "systemctl --user restart $place"; }
  bystanders() {
    bounds_of manager <"/proc/$(systemctl show -P MainPID "user@$uid.service")/limits"
    log_in "$place" 'cat /proc/self/limits' | bounds_of login
  }
}

place_user_service() {
  new_user
  user_service LimitNOFILE=256 LimitMEMLOCK=64K TasksMax=50
  prove "$files" "$memory" \
    "$(tasks_of "/user.slice/user-$uid.slice/user@$uid.service/app.slice/$place.service")"
}

place_user_service_manager() {
  new_user
  mkdir "/etc/systemd/system/user@$uid.service.d"
  printf '[Service]\nLimitNOFILE=256\nLimitMEMLOCK=64K\n' \
    >"/etc/systemd/system/user@$uid.service.d/50-site.conf"
  systemctl daemon-reload
  user_service
  prove "$files" "$memory"
}

place_user_service_pam() {
  new_user
  pam_lines limits.conf '- nofile 256' '- memlock 64' '- nproc 50'
  user_service
  prove "$files" "$memory" "$threads"
}

# Logins and cron

low_login() {
  new_user
  pam_lines "$1" '- nofile 256' '- memlock 64' '- nproc 50'
  start() { log_in "$place" "exec $probe ${needs[*]} >$out"; }
}

place_login() {
  low_login limits.conf
  prove "$files" "$memory" "$threads"
}

place_login_limits_d() {
  low_login limits.d/50-site.conf
  pam_lines limits.d/zzz-site.conf '- nofile 256'
  prove "$files" "$memory" "$threads"
  rm /etc/security/limits.d/zzz-site.conf # The places that follow should not meet it.
}

place_cron() {
  low_login limits.conf
  # The job runs each minute, and does its work once for each start.
  echo "* * * * * $place rm /run/probe/go && exec $probe ${needs[*]} >$out" >/etc/cron.d/probe
  start() { install -o "$place" /dev/null /run/probe/go; }
  prove "$files" "$memory" "$threads"
  rm /etc/cron.d/probe
}

# Containers

mounts=(--network none -v /usr:/usr:ro -v /opt/probe:/opt/probe:ro)
low_flags=(--ulimit nofile=256 --ulimit memlock=65536 --pids-limit 50)

# An image that is empty but for what a mounted /usr needs.
image_tar() {
  tar -C / -cf - bin sbin lib lib64 etc/os-release etc/passwd etc/group
}

# container TOOL FLAG... The container is kept, as many are, so that only a new one has new flags.
container() {
  container_tool=$1 options=("${@:2}")
  image_tar | "$container_tool" import - probe >/dev/null
  start() {
    "$container_tool" rm -f "$place" &>/dev/null
    "$container_tool" run --name "$place" "${mounts[@]}" "${options[@]}" probe \
      "$probe" "${needs[@]}" >"$out"
  }
}

place_docker() {
  container docker "${low_flags[@]}"
  prove "$files" "$memory" "$(tasks_of)"
}

place_docker_busy_uid() {
  new_user
  neighbour --uid "$place"
  container docker --user "$uid" --ulimit nproc=100
  prove "$threads_on_host"
}

# Only in the host's cgroup namespace can a container see the slice.
place_docker_parent_slice() {
  printf '[Slice]\nTasksMax=100\n' >/etc/systemd/system/parent.slice
  neighbour --slice parent.slice
  container docker --cgroup-parent parent.slice --cgroupns host
  prove "$(tasks_of /parent.slice)"
}

# compose UNDER_SERVICE UNDER_DEPLOY gives the service's limit on tasks in one of the two ways.
compose() {
  container docker
  container_tool=compose
  declare -gA keys=([ulimits]='ulimits: {nofile: 256, memlock: 65536}' [caps]=$1 [deploy]=$2)
  has_keys() { [[ -n ${keys[$1]} ]]; }
  set_keys() { # They replace the old ones, as YAML has each key once.
    keys[$1]=$(printf '%s\n' "${@:2}")
    write_compose_file
  }
  start() { write_compose_file && (cd "$state" && docker compose --progress quiet up -d); }
}

write_compose_file() {
  {
    printf '%s\n' 'services:' '  probe:'
    {
      printf '%s\n' 'image: probe' "command: [sh, -c, 'exec $probe ${needs[*]} >$out']" \
        'volumes: ["/usr:/usr:ro", "/opt/probe:/opt/probe:ro", "/run/probe:/run/probe"]' \
        'network_mode: none' "${keys[ulimits]}" "${keys[caps]}"
      if has_keys deploy; then
        printf '%s\n' 'deploy:' '  resources:' '    limits:' '      cpus: "2"'
        echo "      ${keys[deploy]//$'\n'/$'\n      '}"
      fi
    } | sed 's/^/    /'
  } >"$state/compose.yaml"
}

place_compose() {
  compose 'pids_limit: 50' ''
  prove "$files" "$memory" "$(tasks_of)"
}

place_compose_deploy() {
  compose '' 'pids: 50'
  prove "$files" "$memory" "$(tasks_of)"
}

place_podman() {
  container podman "${low_flags[@]}"
  prove "$files" "$memory" "$(tasks_of)"
}

place_podman_rootless() {
  new_user
  pam_lines limits.conf '- nofile 256' '- memlock 64' '- nproc 100'
  loginctl enable-linger "$place"
  image_tar | log_in "$place" 'podman import - probe' >/dev/null
  container_tool=podman
  start() {
    log_in "$place" "podman run --rm ${mounts[*]} ${options[*]} probe $probe ${needs[*]} >$out"
  }
  bystanders() { log_in "$place" 'cat /proc/self/limits' | bounds_of login; }
  # Podman's own threads count too, and are out of sight.
  prove "$files" "$memory" "$threads_on_host"
}

place_quadlet() {
  container podman
  container_tool=quadlet
  local file=/etc/containers/systemd/$place.container
  printf '%s\n' '[Quadlet]' DefaultDependencies=false \
    '[Service]' Type=oneshot "StandardOutput=append:$out" \
    '[Container]' Image=localhost/probe "Exec=$probe ${needs[*]}" "PodmanArgs=${mounts[*]}" \
    LogDriver=passthrough Ulimit=nofile=256 Ulimit=memlock=65536 PidsLimit=50 >"$file"
  add_to_definition() { printf '%s\n' "$@" >>"$file"; }
  start() { systemctl daemon-reload && systemctl restart "$place"; }
  prove "$files" "$memory" "$(tasks_of)"
}

# The container sets NOFILE, and the service in it sets the rest.
place_service_in_container() {
  container podman --ulimit nofile=256
  write_unit "$state/units" LimitMEMLOCK=64K TasksMax=50
  run_as() { podman exec "$place" sh -ec "$(printf '%s\n' "${@:2}")"; }
  local first_start=true
  start() {
    podman rm -f -t 0 "$place" >/dev/null
    podman run -d --name "$place" "${mounts[@]}" -v /run/probe:/run/probe \
      -v "$state/units:/etc/systemd/system" "${options[@]}" probe \
      /sbin/init --unit=sockets.target systemd.firstboot=no >/dev/null
    await podman exec "$place" test -e /run/systemd/private
    if $first_start; then
      podman exec "$place" systemctl restart "$place"
    fi
    first_start=false
  }
  echo -e '[Unit]\nDefaultDependencies=no' >>"$state/units/$place.service"
  prove "$files" "$memory" "$(tasks_of "/system.slice/$place.service")"
  podman rm -f -t 0 "$place" >/dev/null
}

# Pods. They come after the other containers, as the node takes containerd from Docker.

# pod UID [SCRIPT] The script is the start of the pod's entry point.
pod() {
  container_tool=kubernetes pod_uid=$1 entry_point=${2-:} spec=()
  add_to_definition() { spec+=("$@"); }
  change_script() { entry_point="ulimit -n $1"; }
  start() { run_pod probe "$pod_uid" "$entry_point; exec $probe ${needs[*]} >$out" "${spec[@]}"; }
  bystanders() { bounds_of node <"/proc/$(systemctl show -P MainPID containerd)/limits"; }
}

place_pod_root() {
  node -1 50 LimitNOFILE=256 LimitMEMLOCK=64K
  pod 0
  prove "$files" "$memory" "$(tasks_of)"
}

place_pod_user() {
  node -1 50 LimitNOFILE=256 LimitMEMLOCK=64K
  pod 5000
  prove "$files" "$memory" "$(tasks_of)"
}

# The check fails for the container's 100 tasks, and the work for the pod's 50.
place_pod_pids_limit_root() {
  node 50 100
  pod 0
  prove 'NPROC:hidden podPidsLimit'
}

place_pod_pids_limit_user() {
  node 50 100
  pod 5000
  prove 'NPROC:hidden podPidsLimit'
}

place_pod_entry_point() {
  needs=(nofile=65536)
  node -1 1000 LimitNOFILE=1024:524288
  pod 5000 'ulimit -n 8192'
  prove "$files"
}

# A sysctl. This place stays last: it reboots, and guest.sh then calls it a second time.

place_nr_open() {
  needs=(nofile=530001)
  service LimitNOFILE=infinity LimitNPROC=1000 LimitSIGPENDING=1000 TasksMax=1000
  if [[ -e $state/after ]]; then
    mkdir "${out%/*}" # The reboot has emptied /run.
    start
    see_success NOFILE
    return
  fi
  echo 'fs.nr_open = 524288' >/etc/sysctl.conf
  ln -s ../sysctl.conf /etc/sysctl.d/99-sysctl.conf
  systemctl restart systemd-sysctl
  prove 'NOFILE:fs.nr_open'
  sync
  systemctl reboot --force
  sleep infinity
}
