#include "go_asm.h"
#include "textflag.h"

// Y0 and Y1 keep the least keys of the lower and upper four lanes. They start above every key.
#define START \
	LEAQ     ·patterns(SB), DX \
	VPCMPEQD Y0, Y0, Y0        \
	VPSRLQ   $2, Y0, Y0        \
	VMOVDQA  Y0, Y1

// FETCH loads half of the block's keys into Y2, and the offset of their pattern into BX.
#define FETCH(half) \
	MOVBLZX (block_lanes+half)(SI), BX \
	SHLL    $6, BX                     \
	VMOVDQU (32*half)(DI)(AX*8), Y2

#define RAISE(half) \
	VPADDQ  pattern_raise(DX)(BX*1), Y2, Y2 \
	VMOVDQU Y2, (32*half)(DI)(AX*8)

#define KEEP(least) \
	VPOR   pattern_hide(DX)(BX*1), Y2, Y2 \
	VMINPD Y2, least, least

// FINISH puts the least of the eight lanes in AX.
#define FINISH \
	VMINPD       Y1, Y0, Y0 \
	VEXTRACTF128 $1, Y0, X1 \
	VMINPD       X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	VMINPD       X1, X0, X0 \
	VMOVQ        X0, AX     \
	VZEROUPPER

// func leastOfBlocks(blocks []block, keys *uint64) uint64
TEXT ·leastOfBlocks(SB), NOSPLIT, $0-40
	MOVQ blocks_base+0(FP), SI
	MOVQ blocks_len+8(FP), CX
	MOVQ keys+24(FP), DI
	START

next:
	MOVL block_node(SI), AX
	FETCH(0)
	KEEP(Y0)
	FETCH(1)
	KEEP(Y1)
	ADDQ $block__size, SI
	DECQ CX
	JNZ  next
	FINISH
	MOVQ AX, ret+32(FP)
	RET

// func raiseAndLeastOfBlocks(blocks []block, keys *uint64) uint64
TEXT ·raiseAndLeastOfBlocks(SB), NOSPLIT, $0-40
	MOVQ blocks_base+0(FP), SI
	MOVQ blocks_len+8(FP), CX
	MOVQ keys+24(FP), DI
	START

next:
	MOVL block_node(SI), AX
	FETCH(0)
	RAISE(0)
	KEEP(Y0)
	FETCH(1)
	RAISE(1)
	KEEP(Y1)
	ADDQ $block__size, SI
	DECQ CX
	JNZ  next
	FINISH
	MOVQ AX, ret+32(FP)
	RET
