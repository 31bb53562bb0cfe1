//go:build !purego

#include "textflag.h"

// Each turn of a loop takes 16 antennas, four to a register, and stores 16 bits.
// DI, SI and DX point into sums, levels and bounds, BX into hits, and CX counts
// the antennas left. The last word of hits is cleared first, since it may not be
// filled.

#define BEGIN \
	MOVQ  sums_base+0(FP), DI \
	MOVQ  sums_len+8(FP), CX \
	MOVQ  levels_base+24(FP), SI \
	MOVQ  bounds_base+48(FP), DX \
	MOVQ  hits_base+72(FP), BX \
	TESTQ CX, CX \
	JZ    done \
	LEAQ  -1(CX), AX \
	SHRQ  $6, AX \
	MOVQ  $0, (BX)(AX*8)

// GATHER puts the masks in R8 to R11 together in R8.
#define GATHER \
	SHLL $4, R9 \
	SHLL $8, R10 \
	SHLL $12, R11 \
	ORL  R9, R8 \
	ORL  R11, R10 \
	ORL  R10, R8

#define NEXT \
	MOVW R8, (BX) \
	ADDQ $2, BX \
	ADDQ $128, DI \
	ADDQ $128, SI \
	ADDQ $128, DX \
	SUBQ $16, CX \
	JNZ  loop

// UPDATE applies op to four sums, and marks those that end up below their bound.
#define UPDATE(op, offset, mask) \
	VMOVDQU   offset(DI), Y0 \
	op        offset(SI), Y0, Y0 \
	VMOVDQU   Y0, offset(DI) \
	VMOVDQU   offset(DX), Y1 \
	VPCMPGTQ  Y0, Y1, Y1 \
	VMOVMSKPD Y1, mask

// WEAK marks the levels that are below half the sum, or below their bound.
#define WEAK(offset, mask) \
	VMOVDQU   offset(SI), Y0 \
	VMOVDQU   offset(DI), Y1 \
	VPSRLQ    $1, Y1, Y1 \
	VMOVDQU   offset(DX), Y2 \
	VPCMPGTQ  Y0, Y1, Y1 \
	VPCMPGTQ  Y0, Y2, Y2 \
	VPOR      Y1, Y2, Y1 \
	VMOVMSKPD Y1, mask

// func addAVX2(sums, levels, bounds []level, hits []uint64)
TEXT ·addAVX2(SB), NOSPLIT, $0-96
	BEGIN

loop:
	UPDATE(VPADDQ, 0, R8)
	UPDATE(VPADDQ, 32, R9)
	UPDATE(VPADDQ, 64, R10)
	UPDATE(VPADDQ, 96, R11)
	GATHER
	NOTL R8
	NEXT

done:
	VZEROUPPER
	RET

// func subtractAVX2(sums, levels, bounds []level, hits []uint64)
TEXT ·subtractAVX2(SB), NOSPLIT, $0-96
	BEGIN

loop:
	UPDATE(VPSUBQ, 0, R8)
	UPDATE(VPSUBQ, 32, R9)
	UPDATE(VPSUBQ, 64, R10)
	UPDATE(VPSUBQ, 96, R11)
	GATHER
	NEXT

done:
	VZEROUPPER
	RET

// func dominantAVX2(sums, levels, bounds []level, hits []uint64)
TEXT ·dominantAVX2(SB), NOSPLIT, $0-96
	BEGIN

loop:
	WEAK(0, R8)
	WEAK(32, R9)
	WEAK(64, R10)
	WEAK(96, R11)
	GATHER
	NOTL R8
	NEXT

done:
	VZEROUPPER
	RET

// func prefetch(p unsafe.Pointer)
TEXT ·prefetch(SB), NOSPLIT, $0-8
	MOVQ       p+0(FP), AX
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	PREFETCHT0 128(AX)
	PREFETCHT0 192(AX)
	RET
