#!/usr/bin/env bash
# Starts a sweep on several machines over ssh, and returns. The first host runs it and the others join.
#   launch-ssh.sh start SWEEP.conf KEY [USER@]HOST...     Nodes that are running already are left alone.
#   launch-ssh.sh status|stop SWEEP.conf [USER@]HOST...
# Each HOST must be a name or IPv4 address by which the others reach it. It keeps the run in ~/hcspins/SWEEP/HOST.
# Settings: PORT (7700), REMOTE_HCSPINS (~/.dotnet/tools/hcspins), OPTIONS (such as "--workers 4"), SSH (ssh).
set -euo pipefail
usage() { sed -n '2,6s/^# //p' "$0" >&2; exit 2; }
[ $# -ge 3 ] || usage
action=$1 sweep=$2 port=${PORT:-7700}
shift 2
read -ra ssh <<< "${SSH:-ssh}"
file=$(basename "$sweep")

quote() { printf "'%s'" "${1//\'/\'\\\'\'}"; }

# Runs a script in a host's own directory: workstations may share one home directory.
on() {
  local setup="set -e; umask 077; hcspins=${REMOTE_HCSPINS:-\$HOME/.dotnet/tools/hcspins}
    here=\$HOME/hcspins/$(quote "${file%.*}/${1#*@}"); mkdir -p \"\$here\"; cd \"\$here\"
    running() { [ -f pid ] && ps -ww -o args= -p \"\$(cat pid)\" | grep -F -- \"--out \$here/run\" > /dev/null; }"
  "${ssh[@]}" "$1" "$setup; $2"
}

start() {
  local host=$1 command=$2
  on "$host" 'cat > key' < "$key" && on "$host" "cat > $(quote "$file")" < "$sweep" && on "$host" "
    if running; then echo 'running already'; exit; fi
    nohup \"\$hcspins\" $command --listen 0.0.0.0:$port --advertise $(quote "${host#*@}:$port") --key key \
      --out \"\$here/run\" ${OPTIONS:-} > results.txt 2>> log < /dev/null &
    echo \$! > pid
    sleep 4
    if running || wait \$!; then echo \"started; the log is \$here/log\"; else tail -n 3 log; exit 1; fi"
}

case $action in
  start)
    key=$1
    shift
    [ $# -ge 1 ] || usage
    for needed in "$sweep" "$key"; do [ -r "$needed" ] || { echo "cannot read $needed" >&2; exit 2; }; done
    peers=
    for host; do peers+=" $(quote "${host#*@}:$port")"; done ;;
  status | stop) ;;
  *) usage ;;
esac

failed=0
for host; do
  echo -n "$host: "
  case $action in
    start) if [ "$host" = "$1" ]; then start "$host" "run ./$(quote "$file")"; else start "$host" "join $peers"; fi ;;
    status) on "$host" '"$hcspins" status run | sed -n 1p' ;;
    stop) on "$host" 'if running; then kill "$(cat pid)"; fi; while running; do sleep 1; done; echo stopped' ;;
  esac || { echo "failed on $host" >&2; failed=1; }
done
exit $failed
