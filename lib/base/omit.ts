/** A copy without the named fields. The others keep their order. */
export function omit<Source extends object, Name extends keyof Source>(
  source: Source, ...names: Name[]
): Omit<Source, Name> {
  const copy = { ...source };
  for (const name of names) Reflect.deleteProperty(copy, name);
  return copy;
}
