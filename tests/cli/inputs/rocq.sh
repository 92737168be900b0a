while read line; do printf '\nRocq < '; case $line in
Locate*) echo "No object of suffix ${line#Locate }" | sed 's/\.$//';;
*wrong*) printf 'Error: it has type\n\n';;
*'eval simpl'*) exec sleep 600;; esac; done
