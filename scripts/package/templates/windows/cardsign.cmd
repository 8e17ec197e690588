@echo off
"%~dp0runtime\bin\node.exe" "%~dp0cli\cardsign.js" %*
