//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each turn of a loop takes a lane of 16 antennas, and finds 16 marks in R8 and 16 in R9.
// They gather in R12 and R13, which are stored when the group is done.
//
// BX points to the group, DI to the lane's place in it, and SI to the lane's levels.
// DX is the offset of the sums in a group, CX the lane's first bit, and AX the end of
// the levels.

#define BEGIN \
	MOVQ groups_base+0(FP), BX \
	MOVQ levels_base+24(FP), SI \
	MOVQ levels_len+32(FP), AX \
	MOVQ sum+48(FP), DX \
	LEAQ (SI)(AX*8), AX \
	SHLQ $9, DX \
	ADDQ $group_sums, DX \
	XORL R9, R9 \
	JMP  next \
group: \
	MOVQ BX, DI \
	XORL CX, CX \
	XORL R12, R12 \
	XORL R13, R13 \
lane:

#define END \
	SHLQ CX, R8 \
	SHLQ CX, R9 \
	ORQ  R8, R12 \
	ORQ  R9, R13 \
	ADDQ $128, DI \
	ADDQ $128, SI \
	ADDL $16, CX \
	CMPL CX, $64 \
	JEQ  store \
	CMPQ SI, AX \
	JNE  lane \
store: \
	MOVQ R12, group_marks(BX) \
	MOVQ R13, (group_marks+8)(BX) \
	ADDQ $group__size, BX \
next: \
	CMPQ SI, AX \
	JNE  group \
	VZEROUPPER \
	RET

#define LOAD_SHIFTS \
	VMOVQ group_shifts(BX), X4 \
	VMOVQ (group_shifts+8)(BX), X5

// AVX2 has four antennas to a register, and compares only for "greater".

// UPDATE4 applies op to four sums, and leaves them in Y0.
#define UPDATE4(op, offset) \
	VMOVDQU offset(DI)(DX*1), Y0 \
	op      offset(SI), Y0, Y0 \
	VMOVDQU Y0, offset(DI)(DX*1)

// BELOW4 shifts into marks whether each of Y0 is below its bound.
#define BELOW4(bound, marks) \
	VMOVDQU   (bound)(DI), Y1 \
	VPCMPGTQ  Y0, Y1, Y1 \
	VMOVMSKPD Y1, R10 \
	SHLL      $4, marks \
	ORL       R10, marks

#define ADD4(offset) \
	UPDATE4(VPADDQ, offset) \
	BELOW4(group_sensing+offset, R8) \
	BELOW4(group_ceiling+offset, R9)

#define SUBTRACT4(offset) \
	UPDATE4(VPSUBQ, offset) \
	BELOW4(group_sensing+offset, R8)

// WEAK4 shifts into R8 whether each level is below its share of the sum, or the sensitivity.
#define WEAK4(offset) \
	VMOVDQU   offset(SI), Y0 \
	VMOVDQU   offset(DI)(DX*1), Y1 \
	VPSRLQ    X4, Y1, Y2 \
	VPSRLQ    X5, Y1, Y3 \
	VPSRLQ    $1, Y1, Y1 \
	VPADDQ    Y2, Y3, Y3 \
	VPADDQ    Y3, Y1, Y1 \
	VMOVDQU   (group_sensitivity+offset)(DI), Y2 \
	VPCMPGTQ  Y0, Y1, Y1 \
	VPCMPGTQ  Y0, Y2, Y2 \
	VPOR      Y1, Y2, Y1 \
	VMOVMSKPD Y1, R10 \
	SHLL      $4, R8 \
	ORL       R10, R8

// func addAVX2(groups []group, levels []level, sum int)
TEXT ·addAVX2(SB), NOSPLIT, $0-56
	BEGIN
	XORL R8, R8
	XORL R9, R9
	ADD4(96)
	ADD4(64)
	ADD4(32)
	ADD4(0)
	XORL $0xffff, R8
	XORL $0xffff, R9
	END

// func subtractAVX2(groups []group, levels []level, sum int)
TEXT ·subtractAVX2(SB), NOSPLIT, $0-56
	BEGIN
	XORL R8, R8
	SUBTRACT4(96)
	SUBTRACT4(64)
	SUBTRACT4(32)
	SUBTRACT4(0)
	END

// func dominantAVX2(groups []group, levels []level, sum int)
TEXT ·dominantAVX2(SB), NOSPLIT, $0-56
	BEGIN
	LOAD_SHIFTS
	XORL R8, R8
	WEAK4(96)
	WEAK4(64)
	WEAK4(32)
	WEAK4(0)
	XORL $0xffff, R8
	END

// AVX-512 has a lane in Z0 and Z1.

#define LESS $1
#define AT_LEAST $5

#define UPDATE16(op) \
	VMOVDQU64 (DI)(DX*1), Z0 \
	VMOVDQU64 64(DI)(DX*1), Z1 \
	op        (SI), Z0, Z0 \
	op        64(SI), Z1, Z1 \
	VMOVDQU64 Z0, (DI)(DX*1) \
	VMOVDQU64 Z1, 64(DI)(DX*1)

#define COMPARE16(relation, low, high, marks) \
	VPCMPQ   relation, low, Z0, K1 \
	VPCMPQ   relation, high, Z1, K2 \
	KUNPCKBW K1, K2, K1 \
	KMOVW    K1, marks

// SHARE8 finds the share of eight sums that a lock requires.
#define SHARE8(offset, share) \
	VMOVDQU64 offset(DI)(DX*1), share \
	VPSRLQ    X4, share, Z6 \
	VPSRLQ    X5, share, Z7 \
	VPSRLQ    $1, share, share \
	VPADDQ    Z6, Z7, Z7 \
	VPADDQ    Z7, share, share

// func addAVX512(groups []group, levels []level, sum int)
TEXT ·addAVX512(SB), NOSPLIT, $0-56
	BEGIN
	UPDATE16(VPADDQ)
	COMPARE16(AT_LEAST, group_sensing(DI), (group_sensing+64)(DI), R8)
	COMPARE16(AT_LEAST, group_ceiling(DI), (group_ceiling+64)(DI), R9)
	END

// func subtractAVX512(groups []group, levels []level, sum int)
TEXT ·subtractAVX512(SB), NOSPLIT, $0-56
	BEGIN
	UPDATE16(VPSUBQ)
	COMPARE16(LESS, group_sensing(DI), (group_sensing+64)(DI), R8)
	END

// func dominantAVX512(groups []group, levels []level, sum int)
TEXT ·dominantAVX512(SB), NOSPLIT, $0-56
	BEGIN
	VMOVDQU64 (SI), Z0
	VMOVDQU64 64(SI), Z1
	LOAD_SHIFTS
	SHARE8(0, Z2)
	SHARE8(64, Z3)
	VPMAXSQ   group_sensitivity(DI), Z2, Z2
	VPMAXSQ   (group_sensitivity+64)(DI), Z3, Z3
	COMPARE16(AT_LEAST, Z2, Z3, R8)
	END

// func prefetch(p unsafe.Pointer)
TEXT ·prefetch(SB), NOSPLIT, $0-8
	MOVQ       p+0(FP), AX
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	PREFETCHT0 128(AX)
	PREFETCHT0 192(AX)
	RET
