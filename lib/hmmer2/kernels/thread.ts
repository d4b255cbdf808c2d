// The kernels of this thread, with their memory. Each is made when first used.
import { FilterKernels } from './filters.js';
import { ForwardKernel } from './forward.js';
import { ViterbiKernel } from './viterbi.js';

class Kernels {
  #filters?: FilterKernels;
  #viterbi?: ViterbiKernel;
  #forward?: ForwardKernel;

  get filters(): FilterKernels {
    return this.#filters ??= new FilterKernels();
  }

  get viterbi(): ViterbiKernel {
    return this.#viterbi ??= new ViterbiKernel();
  }

  get forward(): ForwardKernel {
    return this.#forward ??= new ForwardKernel();
  }
}

const shared = new Kernels();

export const kernels = (): Kernels => shared;
