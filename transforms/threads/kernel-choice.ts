// Gives lib the choice of kernels that the environment makes. Workers inherit the environment, and so the choice.
import { chooseKernels, type KernelPath } from '../../lib/simd/native.js';

/** Applies HMMSTREAM_SIMD to this thread, and names the kernels in use. Fails if it names ones that cannot run here. */
export const useChosenKernels = (): KernelPath => chooseKernels(process.env.HMMSTREAM_SIMD);
