// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes QEMU translate a new module's code afresh, in the s390x guest.
 *
 * After a copy or a fill by one instruction, QEMU 7.2 forgets only the code that
 * it had translated at the first byte. A module that lands where another has
 * been would run pieces of the old one. QEMU does notice plain stores.
 */
#include <linux/io.h>
#include <linux/mm.h>
#include <linux/module.h>

/* By its physical address, since the code is read-only by now. */
static void store_again(const u64 *word)
{
	phys_addr_t address = page_to_phys(vmalloc_to_page(word)) + offset_in_page(word);

	asm volatile("sturg %0,%1" : : "d" (*word), "a" (address) : "memory");
}

static int module_changes(struct notifier_block *block, unsigned long state, void *data)
{
	const struct module *module = data;
	unsigned int at;

	if (state != MODULE_STATE_COMING)
		return NOTIFY_DONE;

	for_class_mod_mem_type(type, text)
		for (at = 0; at < module->mem[type].size; at += sizeof(u64))
			store_again(module->mem[type].base + at);
	return NOTIFY_OK;
}

static struct notifier_block notifier = { .notifier_call = module_changes };

static int __init retranslate_init(void)
{
	return register_module_notifier(&notifier);
}
module_init(retranslate_init);

MODULE_DESCRIPTION("Keeps QEMU from running the code of unloaded modules");
MODULE_LICENSE("GPL");
