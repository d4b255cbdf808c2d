// Sums a domain's posteriors over its rows, each cell's in the order of the rows.
#include "sixteen.h"

KERNEL(hmmer3_addUses, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { VECTORS = 1, COUNT, RECORDS, MATRIX, USES };
  const size_t vectors = arguments[VECTORS].whole, count = arguments[COUNT].whole;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && HOLDS(USES, vectors * sizeof(Cell)));
  REQUIRE(HOLDS(RECORDS, count * sizeof(Record)) && HOLDS(MATRIX, count * vectors * sizeof(Cell)));
  const Record *const records = AT(RECORDS);
  const Cell *cell = AT(MATRIX);
  Cell *const uses = AT(USES);
  double flanking = 0;
  for (size_t row = 0; row < count; row++) {
    flanking += (double)records[row].values[2] + (double)records[row].values[3];
    for (size_t at = 0; at < vectors; at++, cell++) {
      FOR_EACH_PART {
        OF(uses[at].match) += OF(cell->match);
        OF(uses[at].insert) += OF(cell->insert);
      }
    }
  }
  return answer(flanking);
}
