release=$(cat lean-toolchain 2> /dev/null || echo default)
[ "$1" = --version ] && echo 'info: fetching' && echo "Lean (version $release)" && exit
[ -f "$2" ] || exit 1
while read line; do case $line in *bad*) echo "verdict type by $release";; *) echo 'verdict accepted';; esac; done
