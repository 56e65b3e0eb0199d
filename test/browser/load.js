// What the programs that run in the browser ask of the test's server.

export async function download(path, request) {
  const response = await fetch(path, request);
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

export function assembleWat(text) {
  return download('/', { method: 'POST', body: text });
}
