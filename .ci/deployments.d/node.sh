# shellcheck shell=bash
# A Kubernetes node: a kubelet over containerd, with no API server. Its pods are static ones.

declare place state # Set by guest.sh.
pod_pids_limit=-1

# node POD_PIDS_LIMIT DEFAULT_TASKS_MAX SETTING... The settings are for containerd's unit.
node() {
  [[ -e /etc/kubernetes ]] || install_node
  remove_node_settings
  mkdir -p /etc/systemd/system/containerd.service.d /etc/systemd/system.conf.d
  printf '%s\n' '[Service]' "${@:3}" >/etc/systemd/system/containerd.service.d/ulimit.conf
  printf '%s\n' '[Manager]' "DefaultTasksMax=$2" >/etc/systemd/system.conf.d/site.conf
  configure_kubelet "$1"
  systemctl daemon-reexec
  systemctl restart containerd kubelet
  trap 'journalctl -q -n 30 -u kubelet -p warning; remove_node_settings' EXIT
}

remove_node_settings() {
  rm -rf /etc/kubernetes/pods/* /etc/systemd/system/containerd.service.d /etc/systemd/system.conf.d
}

install_node() {
  systemctl set-property --runtime deployments.service TasksMax=infinity
  image_tar | docker import - probe >/dev/null
  tar -C /usr/bin -cf - busybox |
    docker import --change 'ENTRYPOINT ["/busybox", "sleep", "1d"]' - pause >/dev/null
  docker save probe pause | ctr -n k8s.io images import - >/dev/null
  systemctl stop docker.socket docker
  mkdir -p /etc/kubernetes/pods
  cat >/etc/containerd/config.toml <<'END'
version = 2
[plugins."io.containerd.grpc.v1.cri"]
disable_apparmor = true
sandbox_image = "docker.io/library/pause:latest"
[plugins."io.containerd.grpc.v1.cri".containerd.runtimes.runc]
runtime_type = "io.containerd.runc.v2"
options = {SystemdCgroup = true}
END
  printf '%s\n' '[Unit]' After=containerd.service '[Service]' TasksMax=infinity Restart=always \
    'ExecStart=/opt/probe/kubelet --config /etc/kubernetes/kubelet.yaml' \
    >/etc/systemd/system/kubelet.service
}

configure_kubelet() {
  pod_pids_limit=$1
  cat >/etc/kubernetes/kubelet.yaml <<END
apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
enableServer: false
readOnlyPort: 0
healthzPort: 0
address: 127.0.0.1
authentication: {webhook: {enabled: false}}
authorization: {mode: AlwaysAllow}
cgroupDriver: systemd
containerRuntimeEndpoint: unix:///run/containerd/containerd.sock
staticPodPath: /etc/kubernetes/pods
resolvConf: ""
makeIPTablesUtilChains: false
localStorageCapacityIsolation: false
imageGCHighThresholdPercent: 100
podPidsLimit: $pod_pids_limit
END
}

# run_pod NAME UID SCRIPT KEY... deletes the pod of that name, and creates one with these keys for
# its container. Only an API server would give a pod KUBERNETES_SERVICE_HOST, so the spec does.
run_pod() {
  local name folder
  name=$place-$1-$(date +%s)
  rm -f "/etc/kubernetes/pods/$1.yaml"
  {
    printf '%s\n' 'apiVersion: v1' 'kind: Pod' "metadata: {name: $name}" spec:
    printf '  %s\n' 'hostNetwork: true' 'restartPolicy: Never' 'terminationGracePeriodSeconds: 0' \
      "securityContext: {runAsUser: $2}" volumes:
    for folder in /usr /opt/probe /run/probe; do
      echo "  - {name: at${folder//\//-}, hostPath: {path: $folder}}"
    done
    printf '  %s\n' containers: '- name: main'
    printf '    %s\n' 'image: probe' 'imagePullPolicy: Never' "command: [bash, -c, '$3']" \
      'env: [{name: KUBERNETES_SERVICE_HOST, value: 127.0.0.1}]' "${@:4}" volumeMounts:
    for folder in /usr /opt/probe /run/probe; do
      echo "    - {name: at${folder//\//-}, mountPath: $folder}"
    done
  } >"$state/pod.yaml"
  mv "$state/pod.yaml" "/etc/kubernetes/pods/$1.yaml"
}

# Prints what a command prints in a new pod that has no entry point of its own.
in_plain_pod() {
  rm -f /run/probe/plain
  run_pod plain 0 "$1 >/run/probe/plain"
  await test -s /run/probe/plain
  rm /etc/kubernetes/pods/plain.yaml
  cat /run/probe/plain
}
