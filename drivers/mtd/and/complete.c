// SPDX-License-Identifier: GPL-2.0-only
/* Waits for the programs and erases of pages, and replaces a sector that fails. */

#include "page.h"

int and_erase_home(struct and_die *die, unsigned int home)
{
	struct and_op op = and_home_erase_op(die, home);
	int ret = and_op_run(&op);

	return ret == -EIO ? and_replace(&op) : ret;
}

/* The status of a block erase does not say which of the eight failed. */
static int and_erase_one_by_one(const struct and_op *failed)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < AND_ERASE_GROUP && !ret; i++)
		ret = and_erase_home(failed->die, failed->home + i);

	return ret;
}

/* Must be called after and_ops_begin(). */
int and_ops_complete(struct and_op *ops, unsigned int count)
{
	bool failed[AND_MAX_DIES] = { };
	unsigned int i;
	int ret = 0;

	and_ops_end(ops, count);
	for (i = 0; i < count; i++) {
		ret = and_op_check(&ops[i]);
		if (ret && ret != -EIO)
			return ret;
		failed[i] = ret;
	}

	/* If both dies failed, the supply is the likely cause. */
	if (failed[0] && failed[1])
		ops[0].isolated = false;

	for (i = 0, ret = 0; i < count && !ret; i++)
		if (failed[i])
			ret = ops[i].kind == AND_ERASE_BLOCK ? and_erase_one_by_one(&ops[i]) :
							       and_replace(&ops[i]);

	return ret;
}
