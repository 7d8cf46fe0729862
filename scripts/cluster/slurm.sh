#!/usr/bin/env bash
#SBATCH --job-name=hcspins
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1-00:00:00
#SBATCH --signal=TERM@180
#SBATCH --no-kill
#
# Usage: sbatch [OPTIONS] scripts/cluster/slurm.sh SWEEP.conf KEY DIR
# Each task keeps its copy of the run in DIR/node-RANK. All save and stop three minutes before the time limit; submit the
# same line again, with any number of nodes, to go on. Set HCSPINS if the program is not ~/.dotnet/tools/hcspins.
set -euo pipefail
[ $# = 3 ] || { echo "usage: sbatch slurm.sh SWEEP.conf KEY DIR" >&2; exit 2; }
export HCSPINS=${HCSPINS:-$HOME/.dotnet/tools/hcspins}
# Jobs that share a machine need different ports.
export PORT=${PORT:-$((20000 + SLURM_JOB_ID % 10000))}
HOSTS=$(scontrol show hostnames "$SLURM_JOB_NODELIST")
export HOSTS

# If the first task refused the sweep, the others would wait for it until the time limit.
"$HCSPINS" run "$1" --out "$3/node-0" --listen "0.0.0.0:$PORT" --key "$2" --dry-run > /dev/null || [ $? != 2 ] || exit 2

srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit=0 --wait=0 --label bash -c '
  if [ "$SLURM_PROCID" = 0 ]; then command=(run "$1"); else command=(join $(printf "%s:$PORT " $HOSTS)); fi
  exec "$HCSPINS" "${command[@]}" --listen "0.0.0.0:$PORT" --advertise "$SLURMD_NODENAME:$PORT" --key "$2" \
    --out "$3/node-$SLURM_PROCID" --workers "$SLURM_CPUS_PER_TASK"' task "$@"
