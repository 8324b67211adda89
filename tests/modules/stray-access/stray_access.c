// SPDX-License-Identifier: GPL-2.0-only
/* Maps a simulator's window and makes one access there, such as no driver should. */
#include <linux/io.h>
#include <linux/module.h>
#include <linux/string.h>

#define MAPPED_BYTES	8

static unsigned long address;
module_param(address, ulong, 0444);
MODULE_PARM_DESC(address, "Physical address of the 8 bytes to map");

static unsigned int offset;
module_param(offset, uint, 0444);
MODULE_PARM_DESC(offset, "Where to make the access, from there");

static char *how = "";
module_param(how, charp, 0444);
MODULE_PARM_DESC(how, "readb, readw, readl, writeb, writew or memcpy_toio");

static int make_access(void __iomem *place)
{
	if (!strcmp(how, "readb"))
		readb(place);
	else if (!strcmp(how, "readw"))
		readw(place);
	else if (!strcmp(how, "readl"))
		readl(place);
	else if (!strcmp(how, "writeb"))
		writeb(0xff, place);
	else if (!strcmp(how, "writew"))
		writew(0xffff, place);
	else if (!strcmp(how, "memcpy_toio"))
		memcpy_toio(place, how, 4);
	else
		return -EINVAL;
	return 0;
}

static int __init stray_access_init(void)
{
	void __iomem *base = ioremap(address, MAPPED_BYTES);
	int err;

	if (!base)
		return -ENOMEM;
	err = make_access(base + offset);
	iounmap(base);
	return err;
}
module_init(stray_access_init);

static void __exit stray_access_exit(void)
{
}
module_exit(stray_access_exit);

MODULE_DESCRIPTION("Test of the simulators' rules for memory-mapped windows");
MODULE_LICENSE("GPL");
