// Loads the Python and the packages that the site ships, as the playground's worker does.
// The first message says where they are, and each later one names a sample to run.

let outcome;

async function load({ folder, wheel, samples }) {
  const { loadPyodide } = await import(`${folder}pyodide.js`);
  const python = await loadPyodide({ indexURL: folder });
  await python.loadPackage(folder + wheel, { messageCallback() {} });
  const packages = await (await fetch(`${folder}packages.zip`)).arrayBuffer();
  python.unpackArchive(packages, "zip", { extractDir: python.sitePackages });
  python.runPython(samples);
  outcome = python.globals.get("outcome");
  return python.runPython("import sys; sys.platform");
}

onmessage = async ({ data }) => {
  try {
    postMessage({ answer: outcome ? outcome(data).toJs() : await load(data) });
  } catch (error) {
    postMessage({ failure: String(error.message ?? error) });
  }
};
