/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An MTD that stays valid after its device has been unbound.
 *
 * An unbind cannot be refused, and the MTD core cannot take a device from its
 * users: depending on the kernel, mtd_device_unregister() fails with -EBUSY or
 * succeeds and leaves them a pointer. So the mtd_info lives in a handle of its
 * own, and every MTD operation enters the handle to reach the driver's state:
 *
 *	chip = mtd_handle_enter(mtd);
 *	if (IS_ERR(chip))
 *		return PTR_ERR(chip);
 *	...
 *	mtd_handle_leave(mtd);
 *
 * Once mtd_handle_remove() returns, no operation is running and none can start,
 * so that state can be devm memory. An MTD that is still in use stays registered
 * until its last user puts it, and fails every call with -ENODEV.
 *
 * The handle does not serialise callers; the driver's own lock does.
 */
#ifndef __MTD_COMMON_HANDLE_H
#define __MTD_COMMON_HANDLE_H

#include <linux/async.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/preempt.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "parsers.h"

/**
 * struct mtd_handle - an MTD and its link to the driver
 * @mtd: the device; its _get_device and _put_device belong to the handle
 * @owner: the driver's state, or NULL once the MTD has been removed
 * @release: frees the handle
 * @lock: protects @owner, @users, @callers and @suspended
 * @users: references held through the MTD core
 * @callers: threads between mtd_handle_enter() and mtd_handle_leave()
 * @suspended: new callers wait
 * @is_main: the device's description of partitions applies to @mtd
 * @registered: the MTD core knows @mtd
 * @changed: woken by a resume, by the removal, and when @callers falls to 0
 * @reaper: unregisters a removed MTD after its last user
 */
struct mtd_handle {
	struct mtd_info mtd;
	void *owner;
	void (*release)(struct mtd_handle *handle);
	spinlock_t lock; /* see above */
	unsigned int users;
	unsigned int callers;
	bool suspended;
	bool is_main;
	bool registered;
	wait_queue_head_t changed;
	struct work_struct reaper;
};

static inline struct mtd_handle *mtd_to_handle(struct mtd_info *mtd)
{
	return container_of(mtd_get_master(mtd), struct mtd_handle, mtd);
}

/*
 * After its panic write, mtdoops may go on to erase the next block of its log.
 * The MTD core never clears oops_panic_write, so also check that preemption is
 * off. Only some kernels keep track of that.
 */
static inline bool mtd_handle_in_panic(struct mtd_info *mtd)
{
	return mtd_get_master(mtd)->oops_panic_write && !preemptible();
}

/* For a panic, which must not wait: returns the owner, or NULL after the removal. */
static inline void *mtd_handle_panic_owner(struct mtd_info *mtd)
{
	return READ_ONCE(mtd_to_handle(mtd)->owner);
}

/* Returns the owner, after any system suspend, or ERR_PTR(-ENODEV). */
static inline void *mtd_handle_enter(struct mtd_info *mtd)
{
	struct mtd_handle *handle = mtd_to_handle(mtd);
	void *owner;

	if (mtd_handle_in_panic(mtd))
		return mtd_handle_panic_owner(mtd) ?: ERR_PTR(-ENODEV);

	spin_lock_irq(&handle->lock);
	wait_event_lock_irq(handle->changed, !handle->suspended || !handle->owner,
			    handle->lock);
	owner = handle->owner;
	if (owner)
		handle->callers++;
	spin_unlock_irq(&handle->lock);

	return owner ?: ERR_PTR(-ENODEV);
}

static inline void mtd_handle_leave(struct mtd_info *mtd)
{
	struct mtd_handle *handle = mtd_to_handle(mtd);

	if (mtd_handle_in_panic(mtd))
		return;

	spin_lock_irq(&handle->lock);
	if (!--handle->callers && (handle->suspended || !handle->owner))
		wake_up_all(&handle->changed);
	spin_unlock_irq(&handle->lock);
}

/* Make new callers wait, and wait for the running ones. @handle may be NULL. */
static inline void mtd_handle_suspend(struct mtd_handle *handle)
{
	if (!handle)
		return;

	spin_lock_irq(&handle->lock);
	handle->suspended = true;
	wait_event_lock_irq(handle->changed, !handle->callers, handle->lock);
	spin_unlock_irq(&handle->lock);
}

static inline void mtd_handle_resume(struct mtd_handle *handle)
{
	if (!handle)
		return;

	spin_lock_irq(&handle->lock);
	handle->suspended = false;
	wake_up_all(&handle->changed);
	spin_unlock_irq(&handle->lock);
}

static inline void mtd_handle_destroy(void *context, async_cookie_t cookie)
{
	struct mtd_handle *handle = context;

	if (handle->registered && WARN_ON(mtd_device_unregister(&handle->mtd)))
		return;
	handle->release(handle);
}

/*
 * The last user puts the MTD under the MTD core's lock. Unregistering needs that
 * lock too, so it starts from a work item. The slow part is an async call, because
 * rmmod waits for async calls. A module reference would make rmmod fail instead.
 */
static inline void mtd_handle_reap(struct work_struct *work)
{
	struct mtd_handle *handle = container_of(work, struct mtd_handle, reaper);
	struct module *module = handle->mtd.owner;

	async_schedule(mtd_handle_destroy, handle);
	module_put(module);
}

static inline int mtd_handle_get_device(struct mtd_info *mtd)
{
	struct mtd_handle *handle = mtd_to_handle(mtd);
	int ret = -ENODEV;

	/* The core may drop its module reference before it calls _put_device. */
	spin_lock_irq(&handle->lock);
	if (handle->owner && try_module_get(handle->mtd.owner)) {
		handle->users++;
		ret = 0;
	}
	spin_unlock_irq(&handle->lock);

	return ret;
}

static inline void mtd_handle_put_device(struct mtd_info *mtd)
{
	struct mtd_handle *handle = mtd_to_handle(mtd);
	struct module *module = handle->mtd.owner;
	bool last;

	spin_lock_irq(&handle->lock);
	last = !--handle->users && !handle->owner;
	spin_unlock_irq(&handle->lock);

	if (last)
		queue_work(system_highpri_wq, &handle->reaper);
	else
		module_put(module);
}

/**
 * mtd_handle_init() - set up a zeroed handle that is part of something larger
 * @handle: the handle
 * @owner: what mtd_handle_enter() returns
 * @release: frees @handle and all that its mtd_info points to, its name too;
 *	     may run after the device is unbound
 */
static inline void mtd_handle_init(struct mtd_handle *handle, void *owner,
				   void (*release)(struct mtd_handle *handle))
{
	handle->owner = owner;
	handle->release = release;
	spin_lock_init(&handle->lock);
	init_waitqueue_head(&handle->changed);
	INIT_WORK(&handle->reaper, mtd_handle_reap);
	handle->mtd.owner = THIS_MODULE;
	handle->mtd._get_device = mtd_handle_get_device;
	handle->mtd._put_device = mtd_handle_put_device;
}

static inline void mtd_handle_free(struct mtd_handle *handle)
{
	kfree(handle->mtd.name);
	kfree(handle);
}

/**
 * mtd_handle_set_device() - give the MTD its parent, its name and its node
 * @handle: released by mtd_handle_free(), or by something else that frees the name
 * @dev: the chip's device
 * @suffix: added to the name; "" for the main MTD, which alone gets the
 *	    device's node and so its partitions
 *
 * The name is "linux,mtd-name", or else "label", or else that of @dev.
 *
 * Return: 0 or -ENOMEM.
 */
static inline int mtd_handle_set_device(struct mtd_handle *handle, struct device *dev,
					const char *suffix)
{
	const char *name = dev_name(dev);

	device_property_read_string(dev, "label", &name);
	device_property_read_string(dev, "linux,mtd-name", &name);
	handle->mtd.name = kasprintf(GFP_KERNEL, "%s%s", name, suffix);
	if (!handle->mtd.name)
		return -ENOMEM;

	handle->mtd.dev.parent = dev;
	handle->is_main = !*suffix;
	if (handle->is_main)
		mtd_set_of_node(&handle->mtd, dev->of_node);
	return 0;
}

/**
 * mtd_handle_alloc() - make a handle for a device
 * @dev: the chip's device
 * @owner: what mtd_handle_enter() returns
 * @suffix: as for mtd_handle_set_device()
 *
 * Return: the handle, to be given to mtd_handle_remove() in the end, or NULL.
 */
static inline struct mtd_handle *mtd_handle_alloc(struct device *dev, void *owner,
						  const char *suffix)
{
	struct mtd_handle *handle;

	handle = kzalloc(sizeof(*handle), GFP_KERNEL);
	if (!handle)
		return NULL;

	mtd_handle_init(handle, owner, mtd_handle_free);
	if (mtd_handle_set_device(handle, dev, suffix)) {
		kfree(handle);
		return NULL;
	}
	return handle;
}

/* Register the MTD. The board's list of partition parsers replaces @parsers. */
static inline int mtd_handle_parse_register(struct mtd_handle *handle,
					    const char * const *parsers)
{
	struct mtd_info *mtd = &handle->mtd;
	const char **named = NULL;
	int ret;

	if (handle->is_main)
		named = mtd_parsers_named_by_board(mtd);
	if (IS_ERR(named))
		return PTR_ERR(named);

	ret = mtd_device_parse_register(mtd, named ?: parsers, NULL, NULL, 0);
	handle->registered = !ret;
	/* The MTD core says nothing about a parser that does not exist. */
	if (!ret && named && !mtd_has_partitions(mtd))
		dev_warn(mtd->dev.parent,
			 "no parser in linux,part-probe found partitions; the chip is one MTD\n");
	kfree(named);
	return ret;
}

/* Register the MTD, with the partitions that it would have as raw NAND. */
static inline int mtd_handle_register(struct mtd_handle *handle)
{
	return mtd_handle_parse_register(handle, mtd_parsers_of_core(&handle->mtd));
}

/* Register the MTD, with the partitions that it would have under physmap. */
static inline int mtd_handle_register_nor(struct mtd_handle *handle)
{
	return mtd_handle_parse_register(handle, mtd_parsers_of_physmap(&handle->mtd));
}

static inline void mtd_handle_orphan_one(struct mtd_info *mtd, struct device *parent)
{
	char name[sizeof("mtd-2147483648ro")];
	struct device *read_only;

	if (!device_is_registered(&mtd->dev) || mtd->dev.parent != parent)
		return;

	snprintf(name, sizeof(name), "mtd%dro", mtd->index);
	read_only = device_find_child_by_name(parent, name);
	if (read_only)
		device_move(read_only, NULL, DPM_ORDER_NONE);
	put_device(read_only);
	device_move(&mtd->dev, NULL, DPM_ORDER_NONE);
}

/* The MTD core makes an NVMEM device for each OTP area, beside the MTD. */
static inline int mtd_handle_find_nvmem(struct device *child, void *found)
{
	if (!child->bus || strcmp(child->bus->name, "nvmem"))
		return 0;
	*(struct device **)found = get_device(child);
	return 1;
}

static inline void mtd_handle_orphan_otp(struct device *parent)
{
	struct device *nvmem;
	int ret = 0;

	while (!ret && device_for_each_child(parent, &nvmem, mtd_handle_find_nvmem)) {
		ret = device_move(nvmem, NULL, DPM_ORDER_NONE);
		put_device(nvmem);
	}
}

/* The chip's device may be deleted next, and must have no children then. */
static inline void mtd_handle_orphan(struct mtd_handle *handle)
{
	struct mtd_info *part, *master = &handle->mtd;
	struct device *parent = master->dev.parent;

	if (!parent)
		return;

	dev_warn(parent, "\"%s\" was removed while in use; its users get errors\n",
		 master->name);
	mutex_lock(&master->master.partitions_lock);
	list_for_each_entry(part, &master->partitions, part.node)
		mtd_handle_orphan_one(part, parent);
	mutex_unlock(&master->master.partitions_lock);
	mtd_handle_orphan_one(master, parent);
	mtd_handle_orphan_otp(parent);
}

/**
 * mtd_handle_remove() - refuse all further operations, and give up the handle
 * @handle: registered or not; may be NULL
 *
 * Waits for the running operations, so it must not be called under a lock that
 * they take. It does not wait for the MTD's users.
 */
static inline void mtd_handle_remove(struct mtd_handle *handle)
{
	bool in_use;

	if (!handle)
		return;

	spin_lock_irq(&handle->lock);
	WRITE_ONCE(handle->owner, NULL);
	in_use = handle->users;
	if (in_use) {
		/* Count as a user too, or the last user could free the handle now. */
		handle->users++;
		__module_get(handle->mtd.owner);
	}
	wake_up_all(&handle->changed);
	wait_event_lock_irq(handle->changed, !handle->callers, handle->lock);
	spin_unlock_irq(&handle->lock);

	if (in_use) {
		mtd_handle_orphan(handle);
		mtd_handle_put_device(&handle->mtd);
	} else {
		mtd_handle_destroy(handle, 0);
	}
}

#endif /* __MTD_COMMON_HANDLE_H */
