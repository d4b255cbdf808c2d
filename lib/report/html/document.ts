// The page itself. Users' text enters it escaped, or as JSON that the script shows only as text.
import { createHash } from 'node:crypto';
import { type Page, pageHeader, pageTitle } from './header.js';
import { pageScript } from './script.js';
import { STYLE } from './style.js';

export function htmlDocument(page: Page): string {
  const script = pageScript();
  const scriptHash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${scriptHash}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${pageTitle(page)}</title>
<style>${STYLE}</style>
</head>
<body>
${pageHeader(page)}
<main><noscript><p class="notice">The table of hits needs JavaScript.</p></noscript></main>
<script type="application/json" id="data">${JSON.stringify(page.data).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
