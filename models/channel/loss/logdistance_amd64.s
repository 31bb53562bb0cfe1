//go:build !purego && !amd64.v3

#include "go_asm.h"
#include "textflag.h"

// This is the loop of powerLaw.Attenuate for four sites at a time, with the same
// operations in the same order. A Site is 32 bytes: its node, X, Y and Z.
//
// It takes up to 64 sites through two passes, since a single chain from position to
// gain is too long for the processor to overlap with the next.

#define CONSTANT(value, x, y) \
	MOVQ         value, R8 \
	VMOVQ        R8, x \
	VPBROADCASTQ x, y

// The frame holds three arrays, with 8 bytes for each site of a batch.
#define MANTISSAS 0
#define STEPS 512
#define OCTAVES 1024

// func attenuateAVX2(p *powerLaw, from *geo.Point, sites []Site, gains []units.Ratio)
TEXT ·attenuateAVX2(SB), 0, $1536-64
	MOVQ p+0(FP), AX
	MOVQ from+8(FP), BX
	MOVQ sites_base+16(FP), SI
	MOVQ sites_len+24(FP), CX
	MOVQ gains_base+40(FP), DI

	VBROADCASTSD 0(BX), Y5
	VBROADCASTSD 8(BX), Y6
	VBROADCASTSD 16(BX), Y7
	VBROADCASTSD (powerLaw_series+0)(AX), Y8
	VBROADCASTSD (powerLaw_series+8)(AX), Y9
	VBROADCASTSD (powerLaw_series+16)(AX), Y10
	CONSTANT($0x3ff0000000000000, X11, Y11) // 1.0
	CONSTANT($0x000fffffffffffff, X12, Y12) // the bits of the fraction
	CONSTANT($127, X13, Y13)                // the last octave

batch:
	// DX is the number of sites in the batch, and BX counts them.
	MOVQ    $64, DX
	CMPQ    CX, DX
	CMOVQLT CX, DX
	XORQ    BX, BX

split:
	// Y0 to Y2 become the sites' X, Y and Z.
	VMOVUPD     0(SI), X0
	VMOVUPD     32(SI), X1
	VMOVUPD     16(SI), X2
	VMOVUPD     48(SI), X3
	VINSERTF128 $1, 64(SI), Y0, Y0
	VINSERTF128 $1, 96(SI), Y1, Y1
	VINSERTF128 $1, 80(SI), Y2, Y2
	VINSERTF128 $1, 112(SI), Y3, Y3
	VUNPCKHPD   Y1, Y0, Y0
	VUNPCKLPD   Y3, Y2, Y1
	VUNPCKHPD   Y3, Y2, Y2

	// Y0 becomes the squared distance, and at least 1.
	VSUBPD Y0, Y5, Y0
	VSUBPD Y1, Y6, Y1
	VSUBPD Y2, Y7, Y2
	VMULPD Y0, Y0, Y0
	VMULPD Y1, Y1, Y1
	VMULPD Y2, Y2, Y2
	VADDPD Y1, Y0, Y0
	VADDPD Y2, Y0, Y0
	VMAXPD Y0, Y11, Y0

	VPAND   Y12, Y0, Y1
	VPOR    Y11, Y1, Y2
	VMOVDQU Y2, MANTISSAS(SP)(BX*8)
	VPSRLQ  $(52-const_stepBits), Y1, Y1
	VPSLLQ  $4, Y1, Y1                   // a step is 16 bytes
	VMOVDQU Y1, STEPS(SP)(BX*8)
	VPSUBQ  Y11, Y0, Y0
	VPSRLQ  $52, Y0, Y0
	VPMINUD Y13, Y0, Y0
	VMOVDQU Y0, OCTAVES(SP)(BX*8)

	ADDQ $128, SI
	ADDQ $4, BX
	CMPQ BX, DX
	JLT  split
	XORQ BX, BX

expand:
	// Y0 and Y1 become the steps' inverses and powers, and Y2 the octaves.
	MOVQ        (STEPS+0)(SP)(BX*8), R8
	MOVQ        (STEPS+8)(SP)(BX*8), R9
	MOVQ        (STEPS+16)(SP)(BX*8), R10
	MOVQ        (STEPS+24)(SP)(BX*8), R11
	VMOVUPD     powerLaw_steps(AX)(R8*1), X2
	VMOVUPD     powerLaw_steps(AX)(R9*1), X3
	VINSERTF128 $1, powerLaw_steps(AX)(R10*1), Y2, Y2
	VINSERTF128 $1, powerLaw_steps(AX)(R11*1), Y3, Y3
	VUNPCKLPD   Y3, Y2, Y0
	VUNPCKHPD   Y3, Y2, Y1
	MOVQ        (OCTAVES+0)(SP)(BX*8), R8
	MOVQ        (OCTAVES+8)(SP)(BX*8), R9
	MOVQ        (OCTAVES+16)(SP)(BX*8), R10
	MOVQ        (OCTAVES+24)(SP)(BX*8), R11
	VMOVSD      powerLaw_octaves(AX)(R8*8), X2
	VMOVSD      powerLaw_octaves(AX)(R10*8), X3
	VMOVHPD     powerLaw_octaves(AX)(R9*8), X2, X2
	VMOVHPD     powerLaw_octaves(AX)(R11*8), X3, X3
	VINSERTF128 $1, X3, Y2, Y2

	// Y0 becomes r, and Y3 the series for (1+r)^k.
	VMULPD MANTISSAS(SP)(BX*8), Y0, Y0
	VSUBPD Y11, Y0, Y0
	VMULPD Y10, Y0, Y3
	VADDPD Y9, Y3, Y3
	VMULPD Y0, Y3, Y3
	VADDPD Y8, Y3, Y3
	VMULPD Y0, Y3, Y3
	VADDPD Y11, Y3, Y3

	VMULPD  Y1, Y2, Y2
	VMULPD  Y3, Y2, Y2
	VMULPD  (DI), Y2, Y2
	VMOVUPD Y2, (DI)

	ADDQ $32, DI
	ADDQ $4, BX
	CMPQ BX, DX
	JLT  expand

	SUBQ DX, CX
	JNZ  batch
	VZEROUPPER
	RET
