// The entry point `leslie-harvest/audit`: audits a solver that is a function of the program.

export { audit, type AuditFailure, type AuditOptions, type AuditReport } from "./library.js";
