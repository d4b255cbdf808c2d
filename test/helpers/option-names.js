import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** The fields of every exported type of options, by the published declarations. */
export function declaredOptionNames() {
  const path = fileURLToPath(new URL('../../dist/transforms/index.d.ts', import.meta.url));
  const program = ts.createProgram([path], { module: ts.ModuleKind.NodeNext, types: [], lib: ['lib.es5.d.ts'] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  const fields = exported.filter(({ name }) => name.endsWith('Options'))
    .map((symbol) => checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(symbol)))
    .flatMap((type) => checker.getPropertiesOfType(type));
  return [...new Set(fields.map(({ name }) => name))].sort();
}
