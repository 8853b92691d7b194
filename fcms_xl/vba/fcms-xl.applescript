-- Excel's macros cannot start a program, so they ask this script. It returns at once.
on StartRun(jobFolder)
	do shell script "(cd " & quoted form of jobFolder & " || exit; \"$HOME/.fcms-xl/python\" -m fcms_xl.excel.buttons . >log 2>&1; : >done) >/dev/null 2>&1 &"
	return "started"
end StartRun
