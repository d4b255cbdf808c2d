// A search service: POST proteins, in any format, and get their domains as lines of JSON.
//   node http-service.js Pfam-A.hmm.gz 8080
//   curl --data-binary @proteins.fa localhost:8080
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { createWorkerPool, formatNdjson, HmmstreamError, loadModels, search } from 'hmmstream';

const [library, port] = process.argv.slice(2);
const MOST_BYTES = 10 * 2 ** 20;

// The same models and options on the same pool: the threads build their tables for the first request only.
const models = await loadModels(library, { engine: 'hmmer3' });
const options = {
  engine: 'hmmer3', groupBy: 'sequence', thresholds: { cutoffs: 'ga' }, strict: true, pool: createWorkerPool(),
};

async function* limited(request) {
  let bytes = 0;
  // Leaving this loop must not close the connection, which the answer still needs.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((bytes += chunk.length) > MOST_BYTES) throw new HmmstreamError('limit', `send at most ${MOST_BYTES} bytes`);
    yield chunk;
  }
}

const server = createServer(async (request, response) => {
  const stop = new AbortController();
  response.once('close', () => stop.abort());
  try {
    // The status depends on the last byte of the input, so the answer waits for it.
    const lines = formatNdjson();
    const searching = pipeline(limited(request), search(models, options), lines, { signal: stop.signal });
    const [chunks] = await Promise.all([lines.toArray(), searching]);
    response.writeHead(200, { 'content-type': 'application/x-ndjson' }).end(Buffer.concat(chunks));
  } catch (error) {
    const isBadInput = error.kind === 'format' || error.kind === 'limit';
    if (!isBadInput && !stop.signal.aborted) console.error(error);
    request.resume();
    response.writeHead(isBadInput ? 400 : 500, { 'content-type': 'text/plain; charset=utf-8' });
    response.end(isBadInput ? `${error.message}\n` : 'the search failed\n');
  }
});
server.listen(Number(port), 'localhost', () => console.log(`Listening on port ${server.address().port}`));
