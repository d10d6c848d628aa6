"use client";
import { useEffect } from "react";
import { runInPage } from "../jobs.js";

export default function Page() {
  useEffect(() => void runInPage(), []);
  return <p>A client component</p>;
}
