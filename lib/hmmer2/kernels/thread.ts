// The kernels of this thread, with their memory. Each is made when first used.
import { EmissionKernel } from './emissions.js';
import { FilterKernels } from './filters.js';
import { ForwardKernel } from './forward.js';
import { ViterbiKernel } from './viterbi.js';

class Kernels {
  readonly filters = new FilterKernels();
  #viterbi?: ViterbiKernel;
  #forward?: ForwardKernel;
  #emissions?: EmissionKernel;

  get viterbi(): ViterbiKernel {
    return this.#viterbi ??= new ViterbiKernel();
  }

  get forward(): ForwardKernel {
    return this.#forward ??= new ForwardKernel();
  }

  get emissions(): EmissionKernel {
    return this.#emissions ??= new EmissionKernel();
  }
}

export const kernels = new Kernels();
