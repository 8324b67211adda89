# SPDX-License-Identifier: GPL-2.0-only
# Usage: dkms.sh KDIR, in a mount namespace of its own. The host's directories
# are covered, so nothing that is installed here reaches them.
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

release=${1##*/linux-headers-}
mkdir layers
mount -t tmpfs layers layers
for dir in /usr/src /usr/share/doc /var/lib/dkms; do
	mount -t tmpfs empty "$dir"
done
for dir in /usr/lib /var/lib/dpkg; do
	mkdir -p "layers$dir/upper" "layers$dir/work"
	mount -t overlay overlay \
		-o "lowerdir=$dir,upperdir=$PWD/layers$dir/upper,workdir=$PWD/layers$dir/work" "$dir"
done

# The guest's kernel is to be the only one.
mkdir -p /lib/modules
mount -t tmpfs modules /lib/modules
mkdir "/lib/modules/$release"
ln -s "$1" "/lib/modules/$release/build"
touch "/lib/modules/$release/modules.order" "/lib/modules/$release/modules.builtin"

export KCFLAGS=-g0
if [ "$VARIANT" = clone ]; then
	dkms add ./clone
	dkms install mtd-legacy-flash/1.0 -k "$release"
else
	dpkg --log=dpkg.log --no-triggers -i clone/mtd-legacy-flash-dkms_1.0_all.deb
fi
dkms status | grep "mtd-legacy-flash/1.0, $release, .*: installed"
cp -r "/lib/modules/$release/updates" installed

if [ "$VARIANT" = clone ]; then
	dkms remove mtd-legacy-flash/1.0 --all
else
	dpkg --log=dpkg.log --no-triggers -r mtd-legacy-flash-dkms
fi
assert_modules /lib/modules
