/* SPDX-License-Identifier: GPL-2.0-only */
/* An MTD device with no partitions. */
#ifndef SHIM_MTD_H
#define SHIM_MTD_H

#define MTD_NANDFLASH		4
#define MTD_WRITEABLE		0x400
#define MTD_CAP_NANDFLASH	MTD_WRITEABLE

enum { MTD_OPS_PLACE_OOB, MTD_OPS_AUTO_OOB, MTD_OPS_RAW };

struct mtd_info;

struct erase_info {
	u64 addr, len, fail_addr;
};

struct mtd_req_stats {
	unsigned int uncorrectable_errors, corrected_bitflips, max_bitflips;
};

struct mtd_oob_ops {
	unsigned int mode;
	size_t len, retlen, ooblen, oobretlen;
	u32 ooboffs;
	u8 *datbuf, *oobbuf;
	struct mtd_req_stats *stats;
};

struct mtd_oob_region {
	u32 offset, length;
};

struct mtd_ooblayout_ops {
	int (*ecc)(struct mtd_info *mtd, int section, struct mtd_oob_region *region);
	int (*free)(struct mtd_info *mtd, int section, struct mtd_oob_region *region);
};

struct mtd_info {
	u8 type;
	u32 flags;
	u64 size;
	u32 erasesize, writesize, writebufsize, oobsize, oobavail;
	unsigned int erasesize_shift, writesize_shift, erasesize_mask, writesize_mask;
	unsigned int bitflip_threshold, ecc_step_size, ecc_strength;
	const char *name;
	int index;
	const struct mtd_ooblayout_ops *ooblayout;
	bool oops_panic_write;
	struct {
		u32 corrected, failed, badblocks, bbtblocks;
	} ecc_stats;
	void *priv;
	struct module *owner;
	struct device dev;
	struct list_head partitions;
	struct {
		struct list_head node;
		u64 offset, size;
	} part;
	struct {
		struct mutex partitions_lock; /* no partitions here */
	} master;

	int (*_erase)(struct mtd_info *mtd, struct erase_info *instr);
	int (*_read_oob)(struct mtd_info *mtd, loff_t from, struct mtd_oob_ops *ops);
	int (*_write_oob)(struct mtd_info *mtd, loff_t to, struct mtd_oob_ops *ops);
	int (*_panic_write)(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			    const u_char *buf);
	int (*_block_isbad)(struct mtd_info *mtd, loff_t offset);
	int (*_block_markbad)(struct mtd_info *mtd, loff_t offset);
	int (*_get_device)(struct mtd_info *mtd);
	void (*_put_device)(struct mtd_info *mtd);
};

#define mtd_get_master(mtd)		(mtd)
#define mtd_has_partitions(mtd)		false
#define mtd_get_master_ofs(mtd, offset)	(offset)
#define mtd_get_of_node(mtd)		((mtd)->dev.of_node)
#define mtd_set_of_node(mtd, node)	((mtd)->dev.of_node = (node))
#define mtd_set_ooblayout(mtd, layout)	((mtd)->ooblayout = (layout))
#define mtd_div_by_ws(offset, mtd)	((u32)(offset) / (mtd)->writesize)
#define mtd_mod_by_ws(offset, mtd)	((u32)(offset) % (mtd)->writesize)
#define mtd_div_by_eb(offset, mtd)	((u32)(offset) / (mtd)->erasesize)
#define mtd_mod_by_eb(offset, mtd)	((u32)(offset) % (mtd)->erasesize)

static inline u32 mtd_oobavail(struct mtd_info *mtd, struct mtd_oob_ops *ops)
{
	return ops->mode == MTD_OPS_AUTO_OOB ? mtd->oobavail : mtd->oobsize;
}

int mtd_device_register(struct mtd_info *mtd, const void *partitions, int count);
#define mtd_device_parse_register(mtd, parsers, data, partitions, count) \
	((void)(parsers), mtd_device_register(mtd, partitions, count))
int mtd_device_unregister(struct mtd_info *mtd);
bool mtd_check_expert_analysis_mode(void);

#endif
