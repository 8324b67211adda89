// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes an unused nandsim a fair peer for an AND part.
 *
 * nandsim offers BCH only in steps of 512 bytes, and only on large pages. This
 * gives it the raw NAND core's software BCH with one step a page, as the AND
 * format has. It also counts fetches and nandsim's own running time, and shows
 * them in debugfs as the project's simulators do.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mtd/nand-ecc-sw-bch.h>
#include <linux/mtd/rawnand.h>
#include <linux/seq_file.h>

/* The BCH engine refuses a smaller OOB area, although it works with one. */
#define LARGE_OOB	64
/* Past the bad-block marker of either page size. */
#define FIRST_FREE	6

static int mtd_number;
module_param_named(mtd, mtd_number, int, 0444);
MODULE_PARM_DESC(mtd, "A partition of nandsim");

static unsigned int strength;
module_param(strength, uint, 0444);
MODULE_PARM_DESC(strength, "Bits to correct in a page");

static struct mtd_info *partition;
static const struct nand_controller_ops *nandsim_ops;
static struct dentry *peer_dir;
static unsigned int oob_size, parity_size;
static u64 own_ns, fetches;

static int peer_layout_ecc(struct mtd_info *mtd, int section, struct mtd_oob_region *region)
{
	region->offset = oob_size - parity_size;
	region->length = parity_size;
	return section ? -ERANGE : 0;
}

static int peer_layout_free(struct mtd_info *mtd, int section, struct mtd_oob_region *region)
{
	region->offset = FIRST_FREE;
	region->length = oob_size - parity_size - FIRST_FREE;
	return section ? -ERANGE : 0;
}

static const struct mtd_ooblayout_ops peer_layout = {
	.ecc = peer_layout_ecc,
	.free = peer_layout_free,
};

static int peer_calculate(struct nand_chip *chip, const u8 *data, u8 *parity)
{
	return nand_ecc_sw_bch_calculate(&chip->base, data, parity);
}

static int peer_use_bch(struct nand_chip *chip)
{
	struct mtd_info *mtd = nand_to_mtd(chip);
	int ret;

	oob_size = mtd->oobsize;
	parity_size = DIV_ROUND_UP(strength * fls(8 * mtd->writesize), 8);
	mtd_set_ooblayout(mtd, &peer_layout);

	rawnand_sw_hamming_cleanup(chip);
	chip->ecc.algo = NAND_ECC_ALGO_BCH;
	chip->ecc.size = mtd->writesize;
	chip->ecc.strength = strength;
	chip->ecc.calculate = peer_calculate;
	chip->ecc.correct = rawnand_sw_bch_correct;
	mtd->oobsize = LARGE_OOB;
	ret = rawnand_sw_bch_init(chip);
	mtd->oobsize = oob_size;

	/* With one step a page there are no subpages, and so the core keeps the last page. */
	chip->options = (chip->options & ~NAND_SUBPAGE_READ) | NAND_NO_SUBPAGE_WRITE;
	chip->subpagesize = mtd->writesize;
	chip->pagecache.page = -1;
	mtd->subpage_sft = 0;
	mtd->oobavail = mtd_ooblayout_count_freebytes(mtd);
	partition->subpage_sft = 0;
	partition->oobavail = mtd->oobavail;
	return ret;
}

/* On small pages a program starts with a read command too, but that has no address. */
static bool peer_is_fetch(const struct nand_operation *op)
{
	const struct nand_op_instr *first = op->instrs;

	return op->ninstrs > 1 && first[0].type == NAND_OP_CMD_INSTR &&
	       first[1].type == NAND_OP_ADDR_INSTR &&
	       (first->ctx.cmd.opcode == NAND_CMD_READ0 ||
		first->ctx.cmd.opcode == NAND_CMD_READ1 ||
		first->ctx.cmd.opcode == NAND_CMD_READOOB);
}

static int peer_exec_op(struct nand_chip *chip, const struct nand_operation *op, bool check_only)
{
	u64 start = ktime_get_mono_fast_ns();
	int ret = nandsim_ops->exec_op(chip, op, check_only);

	fetches += !check_only && peer_is_fetch(op);
	own_ns += ktime_get_mono_fast_ns() - start;
	return ret;
}

static const struct nand_controller_ops counting_ops = {
	.exec_op = peer_exec_op,
};

static int peer_show(struct seq_file *out, void *unused)
{
	if (out->private == &own_ns)
		seq_printf(out, "bus_ns=0 own_ns=%llu\n", own_ns);
	else
		seq_printf(out, "fetches %llu\n", fetches);
	return 0;
}

static ssize_t peer_write(struct file *file, const char __user *text, size_t len, loff_t *pos)
{
	*(u64 *)file_inode(file)->i_private = 0;
	return len;
}

static int peer_open(struct inode *inode, struct file *file)
{
	return single_open(file, peer_show, inode->i_private);
}

static const struct file_operations peer_fops = {
	.owner = THIS_MODULE,
	.open = peer_open,
	.read = seq_read,
	.write = peer_write,
	.release = single_release,
};

static struct nand_chip *peer_chip(void)
{
	return mtd_to_nand(mtd_get_master(partition));
}

static int __init peer_init(void)
{
	/* nandsim has no rules to breach. */
	static u32 breaches;
	int ret;

	partition = get_mtd_device(NULL, mtd_number);
	if (IS_ERR(partition))
		return PTR_ERR(partition);

	ret = strstarts(partition->name, "NAND simulator") ? peer_use_bch(peer_chip()) : -ENODEV;
	if (ret) {
		pr_err("cannot give mtd%d a %u-bit code: %pe\n", mtd_number, strength,
		       ERR_PTR(ret));
		put_mtd_device(partition);
		return ret;
	}

	nandsim_ops = peer_chip()->controller->ops;
	peer_chip()->controller->ops = &counting_ops;

	peer_dir = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file("spent", 0600, peer_dir, &own_ns, &peer_fops);
	debugfs_create_file("stats", 0600, peer_dir, &fetches, &peer_fops);
	debugfs_create_u32("breaches", 0600, peer_dir, &breaches);
	return 0;
}
module_init(peer_init);

/* nandsim can only be unloaded after this. */
static void __exit peer_exit(void)
{
	debugfs_remove_recursive(peer_dir);
	peer_chip()->controller->ops = nandsim_ops;
	put_mtd_device(partition);
}
module_exit(peer_exit);

MODULE_DESCRIPTION("Gives nandsim an AND part's BCH code, and counts its work");
MODULE_LICENSE("GPL");
