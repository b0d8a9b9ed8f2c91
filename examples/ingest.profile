// The numbers for ingest.asl.json. They are illustrative, not measured.
// Costs are in dollars and times in seconds, both for one attempt.

op "Request export" { reliability: 0.99, cost: 0.000004, time: 0.7 };
op "Poll export"    { fail "States.Timeout": 1%, fail error: 0.01%, cost: 0.000002, time: 0.3 };
op "Parse file"     { fail MalformedFile: 0.35%, cost: 0.00004, time: 2.4 };
op "Load rows"      { fail Throttled: 8%, fail error: 0.05%, cost: 0.0003, time: 1.2 };
op "Publish table"  { reliability: 0.999, cost: 0.00001, time: 4 };
op "Alert on-call"  { reliability: 0.9999, cost: 0.0000005, time: 0.05 };

// An export takes about eight polls.
param "Export ready? -> Each file" = 12.45%;
param "Export ready? -> Export failed" = 0.05%;
param "Export ready? -> Pause" = 87.5%;

param "Each file.items" = 800;

require reliability >= 0.98;
require time <= 10 * 60;
