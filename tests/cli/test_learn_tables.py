"""`learn` on tables of calls and of counts."""

import pytest

from .learning import learn, message, values
from .machines import choice, each, scope, state, task, text_of
from .program import close_to, codes, says, sidecar, write

PROGRAM = 'op pay {}; op "café" {}; param hit = 0.5; begin if hit then pay(); endif; "café"(); end'


def learned(table):
    return values(learn(write("flow.mini", PROGRAM), write("data.csv", table)).report)


COUNTS = {"pay.reliability": (1194, 1200), "pay.time": 0.25, "café.reliability": (9, 10), "café.time": 1.5}


@pytest.mark.parametrize(
    "table",
    [
        "op,trials,failures,time\npay,1200,6,0.25\ncafé,10,1,1.5\n",
        "Name;Calls;Successes;Mean time (s)\r\npay;1.200;1.194;0,25\r\ncafé;10;9;1,5".encode("cp1252"),
        "OP\tOK\tFAILED\tDURATION_MS\npay\t1194\t6\t250\ncafé\t9\t1\t1500\n".encode("utf-16"),
        '\ufeffsep=;\n"Calls, March";;\n;;\n\nop;n;errors;seconds\n'
        'pay;1\xa0200;6;,25\n;;;\n"café";10;1;1,5E0\n',
        '2024 report on 5" disks\nop , total , error count , latency\n'
        ' pay ,"1,200",6,250 ms\ncafe\u0301,10.0,1,1.5 s',
        "op|count|failures|time\rpay|1000||0.2\rop|count|failures|time\rpay|200|6|0.5\rcafé|10|1|1.5\r",
        'op,outcome,count,time,note\npay,OK,1194,0.25,"a, ""b""\nc"\n'
        "pay,Failed,6,0.25\ncafé,true,9,1.5\ncafé,0,1",
        "op,trials,failures,time\t\n\tpay\t,1200,\t6,0.25\t\ncafé,10 \t,1,1.5\n",
    ],
    ids=range(8),
)
def test_one_table_as_spreadsheets_save_it(table):
    assert learned(table) == COUNTS


@pytest.mark.parametrize(
    "table",
    [
        "op,outcome\npay,ok\npay,timeout\npay,TIMEOUT\npay,failed\npay,aborted",
        "op,success,error\npay,TRUE,\npay,FALSE,timeout\npay,FALSE,timeout\npay,FALSE,",
        "op;failed;error type\npay;FALSCH;-\npay;WAHR;timeout\npay;1;timeout\npay;1;",
        "op,error\npay,\npay,timeout\npay,timeout\npay,No card for Ann",
        "op,trials,failures,fail timeout\npay,4,3,2",
        "op,ok,Fail: timeout,fail error\npay,1,2,1",
        'op,trials,failures,fail "timeout"\npay,4,3,2',
    ],
    ids=range(7),
)
def test_failure_modes(table):
    assert learned(table) == {"pay.fail.timeout": (2, 4), "pay.fail.error": (1, 4)}


@pytest.mark.parametrize("note", ['5" disk', 'a;" b', '"a" 5" b', '"5"", disk"'])
def test_a_quote_inside_a_cell_opens_nothing(note):
    assert learned(f"op,note,error\npay,{note},failed\npay,{note},")["pay.fail.failed"] == (1, 2)


def test_http_statuses():
    assert learned("op,status\npay,200\npay,503") == {"pay.fail.503": (1, 2), "pay.fail.error": (0, 2)}


def test_duration_is_taken_rather_than_the_time_of_day():
    table = "time,op,duration,cost\n12:00:01,pay,1,$0.25\n12:00:02,pay,2,\n12:00:03,pay,,$0.75"
    assert learned(table) == {"pay.time": 1.5, "pay.cost": 0.5}


def test_requests_weigh_a_mean():
    assert learned("op,requests,time\npay,3,1\npay,1,5") == {"pay.time": 2}


@pytest.mark.parametrize("table", ["op,calls,failures\npay,9,1", "op,calls,failed\npay,9,1\npay,9,2"])
def test_a_sure_count_of_one_gets_no_warning(table):
    assert codes(learn(write("flow.mini", PROGRAM), write("data.csv", table)).report) == ["never-seen"]


def test_minimum_is_no_time_in_minutes():
    assert learned("op,min,average duration,max\npay,0.5,2,9") == {"pay.time": 2}


def test_another_cell_shows_which_mark_is_decimal():
    assert learned("op;time\npay;1.250\npay;0.75") == {"pay.time": 1}


def test_gives_a_workflow_the_values_that_it_lacks():
    flow = write("flow.mini", "param hit; begin if hit then pay(); endif; end")
    run = learn(flow, write("a.csv", "op,outcome\npay,ok\npay,failed"))
    assert (run.status, codes(run.report), "results" in run.report) == (0, ["unknown-name"], False)
    run = learn(flow, "a.csv", write("b.csv", "name,successes,trials\nhit,1,4"))
    assert (codes(run.report), run.results["failure"], run.report["rows"]) == ([], close_to(1 / 8), 3)


MACHINE = scope(C=choice("M", Default="W"), M=each(scope(T=task())), W=state("Wait", SecondsPath="$.s"))


@pytest.mark.parametrize(
    "table",
    [
        "state,outcome,count,items,time\nC,M,3\nC,W,1\nM,,3,2\nM,,1,6\nW,,1,,30",
        "state,count,items,time\nC -> M,3\nC -> W,1\nM,,3\nW,,,30",
        "state,successes,trials,items,time\nC -> M,3,4\nM,,,3\nW,,,,30",
        "state,total,items,time\nC -> M,3\nC -> W,1\nM,,3\nW,,,30",
        "state,runs,items,time\nC -> M,3\nC -> W,1\nM,3,2\nM,1,6\nW,1,,30",
    ],
    ids=range(5),
)
def test_values_of_a_machine(table):
    report = learn(write("flow.asl.json", text_of(MACHINE)), write("data.csv", table)).report
    assert values(report) == {"C -> M": (3, 4), "C -> W": (1, 4), "M.items": 3, "W.seconds": 30}
    assert report["unseen"] == ["T"]


@pytest.mark.parametrize(
    ("table", "code", "words"),
    [
        ("op,outcome\npay,ok\npai,ok\npai,ok", "stray-data", "'pai' (2 times, first on line 3) ... 'pay'?"),
        ("op,calls,errors,timeouts\npay,9,1,2", "stray-data", "'timeouts' is passed over"),
        ("op,outcome\npay,ok\npay,", "unknown-outcome", "no outcome ... line 3"),
        ("op,outcome\npay,erfolgreich", "unknown-outcome", "ok, success or true"),
        ("op,outcome\npay,ok\npay,all good", "unknown-outcome", "taken for a failure (line 3)"),
        ("op,calls,faults,time\npay,9,1,2", "stray-data", "'faults' is passed over"),
        ("op,outcome,n\npay,ok,90\npay,failed,10", "stray-data", "'n' is passed over ... 'calls'"),
        ("op,total,time\npay,12.50,1", "stray-data", "'total' is passed over"),
        ("op,success,count\npay,1,90\npay,0,10", "unknown-outcome", "only 0 and 1 ... 'successes'"),
        ("op,failed,count\npay,0,90\npay,1,10", "unknown-outcome", "only 0 and 1 ... 'failures'"),
    ],
)
def test_warnings(table, code, words):
    run = learn(write("flow.mini", PROGRAM), write("data.csv", table))
    assert (run.status, says(message(run.report, code), words)) == (0, True)


@pytest.mark.parametrize("word", ["ok.", "Success!", "sucess", "SUCCEDED", "okay"])
def test_near_miss_of_a_success_is_a_failure_with_a_warning(word):
    run = learn(write("flow.mini", PROGRAM), write("data.csv", f"op,outcome\npay,ok\npay,{word}"))
    assert says(message(run.report, "unknown-outcome"), f"'{word}' is taken for a failure ... line 3")


@pytest.mark.parametrize("word", ["OK ", "nok", "unsuccessful", "exceeded", "paused", "incomplete"])
def test_other_outcomes_get_no_warning(word):
    run = learn(write("flow.mini", PROGRAM), write("data.csv", f"op,outcome\npay,ok\npay,{word}"))
    assert "unknown-outcome" not in str(run.report["diagnostics"])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("op,trials,failures\n\npay,10,11", "3:5: error[bad-data]: there are more failures than trials"),
        ("op,trials,ok,failed\npay,10,5,4", "2:5: ... do not make 10 trials"),
        ("op,trials,failures\ncafé,10,2.5", "2:9: ... 'failures' takes a whole number ... '2.5'"),
        ("op,trials,failures\npay,10,-1", "2:8: ... '-1'"),
        ("op,trials,failures\npay,,3", "2:1: ... needs two of"),
        ("op,trials,failures\npay,1.000,0", "2:5: ... could be 1 or 1000"),
        ("op,trials,failures\npay,1e15,0\npay,1,0", "3:1: ... more than 1e15"),
        ("op,trials,failures,fail a\npay,9,1,2", "modes add up to 2"),
        ("op,mode,failures,trials\npay,a,1,9\npay,b,2,9", "2:5: ... 'fail MODE'"),
        ("op,calls,error\npay,100,1", "2:9: ... call the column 'failures'"),
        ("op,success\npay,97", "2:5: ... true or false"),
        ("op,outcome\npay,0.5", "2:5: ... no outcome"),
        ("op,outcome\nhit,maybe", "2:5: ... no outcome of 'hit'"),
        ("op;ms\npay;950\npay;1.250", "3:5: ... could be 1.25 or 1250"),
        ("op,outcome,time\npay,ok,0,5", "2:10: ... needs quotes"),
        ("op,outcome,time\npay,ok,1700000000", "2:8: ... 'timestamp'"),
        ("op,outcome,time\npay,ok,2024-03-01", "2:8: ... 'timestamp'"),
        ("op,outcome,time\npay,ok,fast", "2:8: ... 'time' takes a number"),
        ('op,outcome\npay,"ok\npay,ok', "2:1: ... never closed"),
        ("pay,ok\npay,ok", "error[no-data]: ... header"),
        ("op,outcome\nother,ok", "flow.mini: error[no-data]"),
        ('{"id": 1, "type": "ExecutionStarted"}', "no state machine"),
    ],
)
def test_bad_table_is_refused_with_its_place(table, words):
    run = sidecar("learn", write("flow.mini", PROGRAM), write("data.csv", table))
    assert (run.status, run.out, says(run.err, words)) == (2, "", True)
