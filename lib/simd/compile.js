// Build step: compiles the kernels into dist/lib/simd.
import './compile-wasm.js';
import './compile-addon.js';
