#!/usr/bin/env bash
# Sets up, starts, queries and stops nodes on several machines over ssh, and returns.
#   launch-ssh.sh install PROGRAM [USER@]HOST...          Copies the file from scripts/package.sh to ~/.local/bin/hcspins.
# A pool, which each host keeps in ~/hcspins/pool-$(hostname):
#   launch-ssh.sh enable-pool KEY [USER@]HOST...          Starts or restarts the nodes under systemd, now and at every boot.
#   launch-ssh.sh start-pool KEY [USER@]HOST...           Starts those that are not running. It needs no systemd.
#   launch-ssh.sh status-pool|stop-pool [USER@]HOST...
#   launch-ssh.sh disable-pool [USER@]HOST...             Stops them, and they stay off after a boot. The data stay.
# One sweep, which the first host runs and the others join. Each keeps it in ~/hcspins/SWEEP/HOST/run:
#   launch-ssh.sh start SWEEP.conf KEY [USER@]HOST...     Nodes that are running already are left alone.
#   launch-ssh.sh status|stop SWEEP.conf [USER@]HOST...
# Each HOST must be a name or IPv4 address by which the others reach it. The exit code is 1 if any host failed.
# Settings: PORT (7700), OPTIONS (such as "--workers 4"), PEERS (further nodes of a pool, such as "alpha:7700"), SSH (ssh),
# REMOTE_HCSPINS (~/.local/bin/hcspins, or ~/.dotnet/tools/hcspins if only that exists).
set -euo pipefail
usage() { sed -n '2,14s/^# //p' "$0" >&2; exit 2; }
refuse() { echo "error: $1" >&2; exit 2; }
quote() { local inner="'\\''"; printf "'%s'" "${1//\'/$inner}"; }

[ $# -ge 1 ] || usage
action=$1 port=${PORT:-7700} inputs=()
shift
case $action in
  install) [ $# -ge 2 ] || usage; program=$1 inputs=("$1"); shift ;;
  enable-pool | start-pool) [ $# -ge 2 ] || usage; key=$1 inputs=("$1"); shift ;;
  status-pool | stop-pool | disable-pool) [ $# -ge 1 ] || usage ;;
  start) [ $# -ge 3 ] || usage; file=$(basename -- "$1") key=$2 inputs=("$1" "$2"); shift 2 ;;
  status | stop) [ $# -ge 2 ] || usage; file=$(basename -- "$1"); shift ;;
  *) usage ;;
esac
scripts=$(dirname "$(readlink -f "$0" 2> /dev/null || echo "$0")") first=$1 peers=
inputs+=("$scripts/remote.sh")
[ "$action" != enable-pool ] || inputs+=("$scripts/hcspins.service")
for input in "${inputs[@]}"; do [[ -f $input && -r $input ]] || refuse "cannot read $input"; done
[[ $port =~ ^[1-9][0-9]{0,4}$ ]] && ((port < 65536)) || refuse "PORT must be a number from 1 to 65535"
for host; do
  [[ $host != -* && ${host##*@} =~ ^[A-Za-z0-9_][A-Za-z0-9_.-]*$ ]] || refuse "'$host' is not [USER@]HOST"
  peers+=" ${host##*@}:$port"
done
read -ra ssh <<< "${SSH:-ssh}"

# Calls a function of remote.sh on $host, with this standard input. The login shell may be tcsh or fish, which cannot quote a
# script. So it gets one fixed line, and the script and its length come first on the standard input.
remote() {
  local script word
  script="named=${REMOTE_HCSPINS:-}
address=${host##*@} port=$port peers=$(quote "${peers# }${PEERS:+ $PEERS}") ${OPTIONS+options=$(quote "$OPTIONS")}
$(cat "$scripts/remote.sh")
$(for word; do printf '%s ' "$(quote "$word")"; done)"
  { printf %s "$script" | wc -c; printf %s "$script"; cat; } |
    "${ssh[@]}" "$host" 'sh -c '\''read -r n && eval "$(dd bs=1 count="$n" 2> /dev/null)"'\'
}

# A copy that was cut short must not take the place of a good one, so each file goes with its checksum.
send() { local path=$1; shift; remote "$@" "$(cksum < "$path")" < "$path"; }

act() {
  case $action in
    install)
      # Hosts that share a home directory need one copy.
      remote has_program "$(cksum < "$program")" < /dev/null || { [ $? = 1 ] && send "$program" take_program; } ;;
    enable-pool) send "$scripts/hcspins.service" take_unit && send "$key" take_pool_key && remote enable_pool < /dev/null ;;
    start-pool) send "$key" take_pool_key && remote start_pool < /dev/null ;;
    *-pool) remote "${action/-/_}" < /dev/null ;;
    start)
      send "$key" take_for_sweep "$file" key && send "${inputs[0]}" take_for_sweep "$file" "$file" &&
        remote start_sweep "$file" "$([ "$host" = "$first" ] && echo run || echo join)" < /dev/null ;;
    *) remote "${action}_sweep" "$file" < /dev/null ;;
  esac
}

failed=0
for host; do
  echo -n "$host: "
  act || { echo "failed on $host" >&2; failed=1; }
done
exit $failed
