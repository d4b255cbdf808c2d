// Groups of flags in which each stands for one value of an option.

/** What the last given of these flags stands for. */
export function lastOf<const Meanings extends Record<string, unknown>>(
  flags: { last(...names: NoInfer<keyof Meanings & string>[]): string | undefined }, meanings: Meanings,
): Meanings[keyof Meanings] | undefined {
  const name = flags.last(...Object.keys(meanings));
  return name === undefined ? undefined : meanings[name as keyof Meanings];
}
