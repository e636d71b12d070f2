/* Which instruction sets this build and this CPU have. */
#ifndef SWJ_CPU_H
#define SWJ_CPU_H

#include "base/base.h"

swj_simd swj_widest_simd(void);
bool swj_has_simd(swj_simd simd);

#endif
