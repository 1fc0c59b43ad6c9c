// Checks the packages as their users get them: `npm run test:package`. One process packs for all.
import "./checks/registries.mjs";
import "./checks/runtimes.mjs";
import "./checks/types.mjs";
import "./checks/tools.mjs";
import "./checks/servers.mjs";
import "./checks/command.mjs";
