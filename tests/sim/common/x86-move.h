/* SPDX-License-Identifier: GPL-2.0-only */
/* A decoder for the x86-64 instructions that the kernel's I/O accessors are made of. */
#ifndef FLASH_SIM_X86_MOVE_H
#define FLASH_SIM_X86_MOVE_H

#include <linux/ptrace.h>
#include <asm/insn.h>

#include "mapped.h"

#define X86_OPERAND_SIZE	0x66
#define X86_REP			0xf3
#define X86_REX			0x40

/* The forms that move a byte. With bit 0 set they move more. */
#define X86_MOV_STORE		0x88
#define X86_MOV_LOAD		0x8a
#define X86_MOVS		0xa4

#define X86_SP			4
#define X86_BP			5
#define X86_REGISTERS		16

/**
 * struct x86_move - a MOV between a register and memory, or a MOVS
 * @kind: which of them
 * @size: bytes moved at a time
 * @address: the memory operand; the source of a MOVS
 * @reg: the register operand of a MOV
 * @rex: the REX prefix, or 0
 * @repeated: whether it has a REP prefix
 * @next: the first byte that has not been decoded
 */
struct x86_move {
	enum sim_access_kind kind;
	unsigned int size;
	unsigned long address;
	unsigned long *reg;
	u8 rex;
	bool repeated;
	const u8 *next;
};

static inline unsigned long *x86_register(struct pt_regs *regs, unsigned int number)
{
#define AT(name) offsetof(struct pt_regs, name)
	static const u8 offsets[X86_REGISTERS] = {
		AT(ax), AT(cx), AT(dx), AT(bx), AT(sp), AT(bp), AT(si), AT(di),
		AT(r8), AT(r9), AT(r10), AT(r11), AT(r12), AT(r13), AT(r14), AT(r15),
	};
#undef AT

	return (void *)regs + offsets[number];
}

/* A register's number has its fourth bit in the REX prefix. */
static inline unsigned int x86_number(unsigned int low_bits, bool extended)
{
	return low_bits | extended << 3;
}

static inline long x86_displacement(struct x86_move *move, unsigned int mod)
{
	s32 wide;

	if (mod < 2)
		return mod ? (s8)*move->next++ : 0;
	memcpy(&wide, move->next, sizeof(wide));
	move->next += sizeof(wide);
	return wide;
}

static inline bool x86_decode_operands(struct x86_move *move, struct pt_regs *regs)
{
	u8 modrm = *move->next++;
	unsigned int reg = x86_number(X86_MODRM_REG(modrm), X86_REX_R(move->rex));
	unsigned int base = x86_number(X86_MODRM_RM(modrm), X86_REX_B(move->rex));
	unsigned int mod = X86_MODRM_MOD(modrm);

	if (mod == 3)
		return false;
	if (base % 8 == X86_SP) {
		u8 sib = *move->next++;
		unsigned int index = x86_number(X86_SIB_INDEX(sib), X86_REX_X(move->rex));

		base = x86_number(X86_SIB_BASE(sib), X86_REX_B(move->rex));
		if (index != X86_SP)
			move->address = *x86_register(regs, index) << X86_SIB_SCALE(sib);
	}
	/* No accessor uses an address without a base register, or AH to BH. */
	if ((!mod && base % 8 == X86_BP) || (move->size == 1 && !move->rex && reg >= X86_SP))
		return false;

	move->address += *x86_register(regs, base) + x86_displacement(move, mod);
	move->reg = x86_register(regs, reg);
	return true;
}

static inline void x86_decode_prefixes(struct x86_move *move)
{
	move->size = 4;
	for (; *move->next == X86_OPERAND_SIZE || *move->next == X86_REP; move->next++) {
		if (*move->next == X86_REP)
			move->repeated = true;
		else
			move->size = 2;
	}
	if ((*move->next & 0xf0) == X86_REX)
		move->rex = *move->next++;
	if (X86_REX_W(move->rex))
		move->size = 8;
}

/* Returns false if the instruction at regs->ip is of any other kind. */
static inline bool x86_decode_move(struct x86_move *move, struct pt_regs *regs)
{
	u8 opcode;

	*move = (struct x86_move){ .next = (const u8 *)regs->ip };
	x86_decode_prefixes(move);
	opcode = *move->next++;
	if (!(opcode & 1))
		move->size = 1;

	switch (opcode & ~1) {
	case X86_MOV_STORE:
	case X86_MOV_LOAD:
		move->kind = (opcode & ~1) == X86_MOV_LOAD ? SIM_LOAD : SIM_STORE;
		return !move->repeated && x86_decode_operands(move, regs);
	case X86_MOVS:
		move->kind = SIM_COPY;
		move->address = regs->si;
		return !(regs->flags & X86_EFLAGS_DF);
	default:
		return false;
	}
}

#endif
