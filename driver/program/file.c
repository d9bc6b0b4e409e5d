// SPDX-License-Identifier: GPL-2.0
/* The file that gives a program the chip: its life, and its requests */
#include <linux/anon_inodes.h>
#include <linux/compat.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "internal.h"

union argument {
	struct am8052_registers registers;
	struct am8052_flip flip;
	struct am8052_soft_pointer pointer;
	struct am8052_status status;
	struct am8052_reason reason;
	u32 events;
};

/* Under the board's lock */
static int do_request(struct am8052_program *program, unsigned int cmd, union argument *arg)
{
	struct am8052_reason *why = &program->reason;
	int ret = 0;

	switch (cmd) {
	case AM8052_GET_REGISTERS:
		arg->registers = program->registers;
		break;
	case AM8052_SET_REGISTERS:
		ret = am8052_check_registers(&arg->registers, why);
		if (!ret)
			am8052_show_set_registers(program, &arg->registers);
		break;
	case AM8052_FLIP:
		ret = am8052_check_flip(&arg->flip, why);
		if (!ret)
			am8052_show_flip(program, &arg->flip);
		break;
	case AM8052_QUEUE:
		ret = am8052_check_soft_pointer(&arg->pointer, why) ?:
		      am8052_show_queue(program, &arg->pointer);
		break;
	case AM8052_SET_EVENTS:
		ret = am8052_events_choose(program, arg->events, why);
		break;
	case AM8052_GET_STATUS:
		am8052_show_status(program, &arg->status);
		break;
	case AM8052_GET_REASON:
		arg->reason = *why;
		break;
	}
	return ret;
}

static bool is_request(unsigned int cmd)
{
	return cmd == AM8052_GET_REGISTERS || cmd == AM8052_SET_REGISTERS || cmd == AM8052_FLIP ||
	       cmd == AM8052_QUEUE || cmd == AM8052_SET_EVENTS || cmd == AM8052_GET_STATUS ||
	       cmd == AM8052_GET_REASON;
}

static long ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	struct am8052_program *program = file->private_data;
	void __user *user = (void __user *)address;
	union argument arg;
	int ret;

	if (!is_request(cmd))
		return am8052_refuse(-ENOTTY, "request %#x is unknown to the chip's file", cmd);
	if ((cmd & IOC_IN) && copy_from_user(&arg, user, _IOC_SIZE(cmd)))
		return -EFAULT;
	scoped_guard(am8052, program->core) {
		if (program->ended)
			return am8052_refuse(-EIO, "the login or the board has gone");
		am8052_show_catch_up(program);
		ret = do_request(program, cmd, &arg);
		if (cmd & IOC_IN)
			am8052_show_catch_up(program);
	}
	if (!ret && (cmd & IOC_OUT) && copy_to_user(user, &arg, _IOC_SIZE(cmd)))
		return -EFAULT;
	return ret;
}

/* Under the lock of the programs */
static void evict(struct am8052_program *holder)
{
	scoped_guard(am8052, holder->core)
		am8052_show_end(holder);
	am8052_memories_take_back(holder);
}

static int release(struct inode *inode, struct file *file)
{
	struct am8052_program *program = file->private_data;
	struct am8052_programs *programs = program->programs;

	scoped_guard(mutex, &programs->lock)
		if (programs->holder == program)
			evict(program);
	iput(program->inode);
	kfree(program);
	am8052_programs_put(programs);
	return 0;
}

static const struct file_operations file_ops = {
	.owner = THIS_MODULE,
	.read = am8052_events_read,
	.poll = am8052_events_poll,
	.mmap = am8052_memories_mmap,
	.unlocked_ioctl = ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.release = release,
};

static bool has_ended(const struct am8052_program *program)
{
	guard(am8052)(program->core);
	return program->ended;
}

/* A logout cannot sleep, so a file that it has ended keeps the memories until they are wanted. */
static int become_holder(struct am8052_program *program)
{
	struct am8052_programs *programs = program->programs;

	guard(mutex)(&programs->lock);
	if (programs->removed)
		return am8052_refuse(-EIO, "the board has gone");
	if (programs->holder && !has_ended(programs->holder))
		return am8052_refuse(-EBUSY, "another program has the chip");
	if (programs->holder)
		evict(programs->holder);
	return am8052_memories_give(program);
}

/* Anonymous files share one inode, so unmapping one of them would unmap them all. */
static int give_own_inode(struct file *file)
{
	struct am8052_program *program = file->private_data;
	struct inode *inode = alloc_anon_inode(file_inode(file)->i_sb);

	if (IS_ERR(inode))
		return PTR_ERR(inode);
	program->inode = inode;
	file->f_mapping = inode->i_mapping;
	return 0;
}

struct file *am8052_program_open(struct am8052_programs *programs)
{
	struct am8052_program *program = kzalloc_obj(*program, AM8052_GFP_CHARGED);
	struct file *file;
	int ret;

	if (!program)
		return ERR_PTR(-ENOMEM);
	program->programs = programs;
	program->core = programs->core;
	am8052_show_init(program);
	am8052_events_init(program);

	file = anon_inode_getfile("[am8052]", &file_ops, program, O_RDWR);
	if (IS_ERR(file)) {
		kfree(program);
		return file;
	}
	kref_get(&programs->ref);
	ret = give_own_inode(file) ?: become_holder(program);
	if (ret) {
		fput(file);
		return ERR_PTR(ret);
	}
	return file;
}

static void free_programs(struct kref *ref)
{
	struct am8052_programs *programs = container_of(ref, struct am8052_programs, ref);

	am8052_core_put(programs->core);
	kfree(programs);
}

void am8052_programs_put(struct am8052_programs *programs)
{
	if (programs)
		kref_put(&programs->ref, free_programs);
}

/* The DMA window has to go now, with the board's IOMMU tables. */
static void unbound(void *data)
{
	struct am8052_programs *programs = data;

	guard(mutex)(&programs->lock);
	programs->removed = true;
	if (programs->holder)
		evict(programs->holder);
}

struct am8052_programs *am8052_programs_create(struct am8052_core *core)
{
	struct am8052_programs *programs = kzalloc_obj(*programs);

	if (!programs)
		return NULL;
	kref_init(&programs->ref);
	mutex_init(&programs->lock);
	programs->core = core;
	am8052_core_get(core);
	if (!am8052_on_unbind(core, unbound, programs))
		return programs;
	am8052_programs_put(programs);
	return NULL;
}
