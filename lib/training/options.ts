// What the options of both builders have in common.

/** Pseudocounts and effective counts outside this range leave single precision nothing to work with. */
export const WEIGHT_RANGE = { min: 0.000001, max: 1_000_000_000 };

/** The options, with the default for each that is absent or undefined. */
export function withDefaults<Options extends object, Name extends keyof Options>(
  options: Options, defaults: Required<Pick<NoInfer<Options>, Name>>,
): Options & Required<Pick<Options, Name>> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) as Options };
}
