// Loads Python and the package, and passes each request to service.py as JSON.

const beside = (name) => new URL(`python/${name}`, import.meta.url).href;
const report = (done, doing) => postMessage({ loading: { done, doing } });

async function fetched(name) {
  const response = await fetch(beside(name));
  if (!response.ok) throw new Error(`${name} could not be fetched (${response.status})`);
  return response.arrayBuffer();
}

async function load() {
  report(0.05, "Loading Python");
  const { loadPyodide } = await import(beside("pyodide.js"));
  const [python, packages] = await Promise.all([
    loadPyodide({ indexURL: beside("") }).then(async (python) => {
      report(0.35, "Loading SymPy and FLINT");
      await python.loadPackage(beside(FLINT_WHEEL), { messageCallback() {} });
      return python;
    }),
    fetched("packages.zip"),
  ]);
  report(0.6, "Starting energymethods");
  python.unpackArchive(packages, "zip", { extractDir: python.sitePackages });
  const service = python.pyimport("service");
  report(0.85, "Warming up");
  service.warm_up();
  postMessage({ loading: null });
  return service;
}

const fail = (error) => postMessage({ failure: String(error.message).trim().split("\n").pop() });
const service = load();
service.catch(fail);

onmessage = async ({ data: { id, name, request } }) => {
  try {
    const answer = (await service).answer(name, JSON.stringify(request));
    postMessage({ id, answer: JSON.parse(answer) });
  } catch (error) {
    fail(error);
  }
};
