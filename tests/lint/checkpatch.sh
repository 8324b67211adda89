# SPDX-License-Identifier: GPL-2.0-only
# The kernel's checkpatch.pl --strict has nothing to say.
# packages: git perl
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

checkpatch=$("$SRC/tests/run" --source)/scripts/checkpatch.pl
# It is slow, so a file that has passed is not looked at again until it changes.
passed=$MTD_TEST_CACHE/checkpatch-passed
mkdir -p "$passed"
cd "$SRC" || exit

status=0
for file in $(project_files '*.[ch]' '*.dts' '*.dtsi' '*Kconfig' '*Kbuild*' '*.patch'); do
	mark=$passed/$(sha256sum "$file" "$checkpatch" | sha256sum | cut -c-32)
	[ ! -e "$mark" ] || continue
	case $file in
	# Testing versions, and dropping what newer kernels do not take, is its job.
	*-compat.h) set -- --ignore LINUX_VERSION_CODE,CONSTANT_COMPARISON,MACRO_ARG_UNUSED ;;
	# They include other files of the same name.
	Kbuild | Kconfig) set -- --ignore EMBEDDED_FILENAME ;;
	# The compiler and libFuzzer chose these names.
	tools/compat/linux/build_bug.h | tests/host/dumps/fuzz.c) set -- --ignore CAMELCASE ;;
	# It defines the kernel's shorthand for a program outside the kernel.
	tools/reader/reader.h) set -- --ignore PREFER_DEFINED_ATTRIBUTE_MACRO ;;
	# They stand in for the kernel's own types and macros.
	tests/host/generative/shim/*.h)
		set -- --ignore NEW_TYPEDEFS,MACRO_ARG_REUSE,MACRO_ARG_UNUSED,MACRO_ARG_PRECEDENCE
		;;
	# Programs have the C library's types.
	tests/programs/*) set -- --ignore PREFER_KERNEL_TYPES ;;
	*) set -- ;;
	esac
	case $file in
	# Given the name of a patch that git tracks, it would check it as a source file.
	*.patch) set -- - ;;
	*) set -- "$@" -f "$file" ;;
	esac
	if "$checkpatch" --strict --no-tree --terse --no-summary --show-types "$@" <"$file"; then
		touch "$mark"
	else
		status=1
	fi
done
exit "$status"
