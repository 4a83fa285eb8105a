@echo off
rem Starts the library and opens it in the browser. Closing this window stops it.
title Hikobae
if not exist "%~dp0program\python.exe" (
  echo Unpack the whole zip first: right-click it, and choose "Extract All".
  pause
  exit /b 1
)
call "%~dp0program\hikobae.bat" desktop %*
if errorlevel 1 pause
