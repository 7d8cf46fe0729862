#!/usr/bin/env bash
#SBATCH --job-name=hcspins
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1-00:00:00
#SBATCH --signal=TERM@180
#SBATCH --no-kill
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch [SBATCH OPTIONS] scripts/cluster/slurm.sh SWEEP.conf KEY DIR [SETTING=VALUE]... [OPTION OF THE NODES]...
# Each task keeps its copy of the run in DIR/node-RANK. All save and stop three minutes before the time limit, and the job puts
# itself back in the queue. You can also submit the same line again, with any number of nodes, to go on.
# Settings: HCSPINS (~/.local/bin/hcspins, or else ~/.dotnet/tools/hcspins), OPTIONS (such as "--failure-timeout 1m"),
# REQUEUES (at most 30), PORT (from the job's number), DOTNET_ROOT (for a .NET tool, if .NET is in your home directory).
# They may also be variables of the environment, unless sbatch has --export=NONE.
set -euo pipefail
refuse() { echo "error: $1" >&2; exit 2; }
if [ $# -lt 3 ] || [ -z "${SLURM_JOB_ID:-}" ]; then
  echo "usage: sbatch slurm.sh SWEEP.conf KEY DIR [SETTING=VALUE]... [OPTION]..." >&2
  exit 2
fi
export SWEEP=$1 KEY=$2 DIRECTORY=$3
shift 3
while [[ ${1:-} =~ ^([A-Z_]+)= ]]; do
  case ${BASH_REMATCH[1]} in
    HCSPINS | OPTIONS | REQUEUES | PORT | DOTNET_ROOT) export "$1" ;;
    *) refuse "there is no setting ${BASH_REMATCH[1]}: they are HCSPINS, OPTIONS, REQUEUES, PORT and DOTNET_ROOT" ;;
  esac
  shift
done
# From here on, the arguments are the options of every node.
set -- ${OPTIONS:-} "$@"

# With --export, the job may have neither of these. bash then knows the first from the account, and has a default for the second.
export HOME=${HOME:-~} PATH
[ -n "${HCSPINS:-}" ] || HCSPINS=$(command -v "$HOME/.local/bin/hcspins" || echo "$HOME/.dotnet/tools/hcspins")
command -v "$HCSPINS" > /dev/null || refuse "there is no $HCSPINS: put HCSPINS=PROGRAM after the directory"
[[ ${REQUEUES:=30} =~ ^[0-9]+$ ]] || refuse "REQUEUES must be a number"
# Jobs that share a machine need different ports.
export HCSPINS PORT=${PORT:-$((20000 + SLURM_JOB_ID % 10000))}

# If the first task refused the sweep, the others would wait for it.
code=0
"$HCSPINS" run "$SWEEP" --out "$DIRECTORY/node-0" --listen "0.0.0.0:$PORT" --key "$KEY" "$@" --dry-run > /dev/null || code=$?
[ $code != 2 ] || exit 2

# Calls a function of this script in every task, and puts the task's rank before each line that it prints.
# Without --export=ALL, srun would follow sbatch's --export, and keep this script's variables from the tasks.
in_every_task() {
  srun --export=ALL --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --no-kill --kill-on-bad-exit=0 --wait=0 --label \
    "$BASH" -c "$(declare -f "$1"); \"\$@\"" bash "$@" < /dev/null
}

# The address from which this node reaches the job's first one, or failing that its host name.
print_address() {
  local address
  address=$(PATH=$PATH:/usr/sbin:/sbin ip -4 route get "${SLURM_LAUNCH_NODE_IPADDR:-}" 2> /dev/null |
    sed -nE 's/.* src ([0-9.]+).*/\1/p')
  case $address in '' | 127.*) address=$(uname -n) ;; esac
  echo "node $SLURMD_NODENAME $address"
}

# A line "NAME ADDRESS" for each node. SLURM's name for a node need not resolve. With PrivateData=nodes, SLURM does not tell
# users the addresses, and the nodes are asked instead.
NODES=$(scontrol --oneliner show node "$SLURM_JOB_NODELIST" 2> /dev/null |
  sed -nE 's/^NodeName=([^ ]+) .*NodeAddr=([^ ]+).*/\1 \2/p') || true
[ -n "$NODES" ] || NODES=$(in_every_task print_address | sed -nE 's/^ *[0-9]+: node //p') || true
[ -n "$NODES" ] || { echo "error: neither scontrol nor the nodes themselves tell their addresses" >&2; exit 1; }
export NODES

# srun's exit code is only the highest of all tasks, so each says on its standard output how it ended.
task() {
  local name address own peers=() command=(run "$SWEEP") how="on request" code=0
  while read -r name address; do
    peers+=("$address:$PORT")
    [ "$name" != "$SLURMD_NODENAME" ] || own=$address:$PORT
  done <<< "$NODES"
  [ "$SLURM_PROCID" = 0 ] || command=(join "${peers[@]}")
  [[ $* == *--workers* ]] || command+=(--workers "${SLURM_CPUS_PER_TASK:-1}")
  # SLURM signals every process of a task, so the program hears it too.
  trap 'how="by a signal"' TERM USR1 USR2
  "$HCSPINS" "${command[@]}" --listen "0.0.0.0:$PORT" --advertise "$own" --key "$KEY" --out "$DIRECTORY/node-$SLURM_PROCID" \
    "$@" || code=$?
  case $code in
    0) echo "task ended: complete" ;;
    3 | 138 | 140 | 143) echo "task ended: stopped $how" ;;
    *) echo "task ended: failed with exit code $code"; return $code ;;
  esac
}

finisher= signalled= stopped=
while IFS= read -r line; do
  printf '%s\n' "$line"
  case $line in
    *": task ended: complete")
      [ -z "$finisher" ] || continue
      finisher=${line%%:*}
      # A task that started too late to meet the others would wait for them, and hold the allocation.
      (sleep 20; scancel --signal=TERM "$SLURM_JOB_ID") > /dev/null 2>&1 < /dev/null &
      trap "kill $! 2> /dev/null || true" EXIT ;;
    *": task ended: stopped by a signal") signalled=1 ;;
    *": task ended: stopped on request") stopped=1 ;;
  esac
done < <(in_every_task task "$@")

if [ -n "$finisher" ]; then
  echo "The sweep is complete. Its tables, figures and report.html are in $DIRECTORY/node-${finisher// /}"
elif [ -n "$signalled" ] && [ "${SLURM_RESTART_COUNT:-0}" -lt "$REQUEUES" ] && scontrol requeue "$SLURM_JOB_ID"; then
  echo "All work is saved, and the job is back in the queue."
elif [ -n "$signalled$stopped" ]; then
  echo "All work is saved. Submit the same line again to go on."
  exit 3
else
  echo "error: no task has finished the sweep. Their messages are above" >&2
  exit 1
fi
